//! Lists the sources of `sl-runtime` and `sl-frontend`, so that `slc` can carry them.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_CLI").is_none() {
        return Ok(());
    }
    let package = env::current_dir()?;
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for (name, in_checkout) in [("runtime", "../runtime/src"), ("frontend", "frontend/src")] {
        // `cargo package` turns these links into real folders. Git on Windows makes them files.
        let link = package.join("carried").join(name);
        let folder = if link.is_dir() { link } else { package.join(in_checkout) };
        println!("cargo::rerun-if-changed={}", folder.display());
        let mut entries = String::new();
        list(&folder, "", &mut entries)?;
        fs::write(out.join(name).with_extension("rs"), format!("&[{entries}]"))?;
    }
    Ok(())
}

fn list(folder: &Path, prefix: &str, entries: &mut String) -> io::Result<()> {
    let mut children = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    children.sort_by_key(|child| child.file_name());
    for child in children {
        let (path, name) = (child.path(), format!("{prefix}{}", child.file_name().display()));
        if path.is_dir() {
            list(&path, &format!("{name}/"), entries)?;
        } else if name.ends_with(".rs") || name.ends_with(".sl") {
            let _ =
                writeln!(entries, "({name:?}, include_str!({:?})),", path.display().to_string());
        }
    }
    Ok(())
}
