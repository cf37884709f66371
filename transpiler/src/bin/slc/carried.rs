//! The sources of the two crates that generated code needs. No registry has them, so `slc` does.

use sl_frontend::ir::{Body, Program};

pub struct Library {
    /// As Rust code names it.
    pub name: &'static str,
    /// The folder of its copy in a generated package.
    pub folder: &'static str,
    pub needs: &'static [&'static Library],
    /// Each file's path from `src`, and its text.
    pub sources: &'static [(&'static str, &'static str)],
}

static RUNTIME: Library = Library {
    name: "sl_runtime",
    folder: "runtime",
    needs: &[],
    sources: include!(concat!(env!("OUT_DIR"), "/runtime.rs")),
};

static FRONTEND: Library = Library {
    name: "sl_frontend",
    folder: "frontend",
    needs: &[&RUNTIME],
    sources: include!(concat!(env!("OUT_DIR"), "/frontend.rs")),
};

/// Each comes after those that it needs.
pub static ALL: [&Library; 2] = [&RUNTIME, &FRONTEND];

/// The libraries that a program links.
pub fn needed_by(program: &Program) -> &'static [&'static Library] {
    if program.is_dynamic { &ALL } else { &ALL[..1] }
}

/// How the runtime is cut to fit one program.
#[derive(Clone, Copy, Hash)]
pub struct Fit {
    /// Whether no other thread and no Rust code but the runtime's sees its values, so that they need no atomic counts.
    pub is_alone: bool,
    pub has_serde: bool,
}

impl Fit {
    /// `has_cargo` says whether other crates can be had.
    pub fn of(program: &Program, is_library: bool, has_cargo: bool) -> Fit {
        let has_externs =
            program.live.iter().any(|&id| matches!(program[id].body, Body::Extern(..)));
        let attributes = || program.adts.iter().flat_map(|adt| &adt.preface.attributes);
        Fit {
            is_alone: !is_library && !has_externs && !program.is_parallel(),
            has_serde: has_cargo && attributes().any(|(text, _)| text.contains("serde")),
        }
    }

    fn apply(self, text: &str) -> String {
        const SERDE: &str = "#[cfg(feature = \"serde\")]";
        let text = if self.has_serde {
            text.replace(&format!("{SERDE}\n"), "")
        } else {
            without(SERDE, text)
        };
        let counts = if self.is_alone { "use self::alone::{" } else { "use self::embedded::{" };
        without("#[cfg(test)]", &text).replace("use self::embedded::{", counts)
    }
}

impl Library {
    /// The files without their unit tests, which are ours to run and not the user's.
    pub fn files(&self, fit: Fit) -> Vec<(&'static str, String)> {
        let kept = self
            .sources
            .iter()
            .filter(|(path, _)| !path.ends_with("tests.rs") && !path.contains("tests/"));
        let kept = kept.filter(|(path, _)| fit.has_serde || !path.ends_with("serde_impls.rs"));
        kept.map(|&(path, text)| (path, fit.apply(text))).collect()
    }

    /// The whole crate as one module, to stand at the root of another crate.
    pub fn as_module(&self, fit: Fit) -> String {
        let mut text = format!("\n#[doc(hidden)]\npub mod {} {{\n", self.name);
        self.inline(&self.files(fit), "lib.rs", &mut text);
        text + "}\n"
    }

    /// Works line by line, which is enough for sources that rustfmt has laid out.
    fn inline(&self, files: &[(&str, String)], path: &str, out: &mut String) {
        let find = |wanted: &str| files.iter().find(|(path, _)| *path == wanted);
        let (folder, file_name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
        let children = match file_name {
            "lib.rs" | "mod.rs" => folder.to_string(),
            _ => path.replace(".rs", "/"),
        };
        for line in find(path).map_or("", |(_, text)| text).lines() {
            let code = line.trim_start();
            if code.starts_with("///") || code.starts_with("//!") {
                // As doc comments, their examples would become the user's doctests.
                *out += &format!("{}//{}\n", &line[..line.len() - code.len()], &code[3..]);
                continue;
            }
            let declared =
                line.strip_suffix(';').and_then(|it| Some((it, it.split_once("mod ")?.1)));
            let child = declared.and_then(|(declaration, name)| {
                let file = find(&format!("{children}{name}.rs"));
                Some((declaration, file.or_else(|| find(&format!("{children}{name}/mod.rs")))?.0))
            });
            if let Some((declaration, child)) = child {
                *out += &format!("{declaration} {{\n");
                self.inline(files, child, out);
                *out += "}\n";
                continue;
            }
            let line = with_includes(files, folder, line);
            let mut line = line.replace("crate::", &format!("crate::{}::", self.name));
            for needed in self.needs {
                line = line.replace(needed.name, &format!("crate::{}", needed.name));
            }
            *out += &line;
            out.push('\n');
        }
    }
}

/// The line with the file that it includes, if any, written out.
fn with_includes(files: &[(&str, String)], folder: &str, line: &str) -> String {
    let expanded = ["include!(\"", "include_str!(\""].into_iter().find_map(|call| {
        let (before, rest) = line.split_once(call)?;
        let (name, after) = rest.split_once("\")")?;
        let mut parts: Vec<&str> = folder.split_terminator('/').collect();
        name.split('/').for_each(|part| {
            if part == ".." {
                parts.pop();
            } else {
                parts.push(part)
            }
        });
        let (_, text) = files.iter().find(|(path, _)| *path == parts.join("/"))?;
        if call.contains("str") {
            return Some(format!("{before}{text:?}{after}"));
        }
        let inner = parts[..parts.len() - 1].join("/");
        let lines: Vec<String> = text.lines().map(|it| with_includes(files, &inner, it)).collect();
        Some(format!("{before}{}{after}", lines.join("\n")))
    });
    expanded.unwrap_or_else(|| line.into())
}

/// Leaves out each top-level item that has this attribute.
fn without(attribute: &str, text: &str) -> String {
    let mut kept = String::new();
    let mut lines = text.lines();
    while let Some(line) = lines.next() {
        if line == attribute {
            lines.find(|line| !line.starts_with(' ') && line.ends_with([';', '}']));
        } else {
            kept.extend([line, "\n"]);
        }
    }
    format!("{}\n", kept.trim_end())
}
