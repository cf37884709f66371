//! Between URIs and the names of files. A name is an absolute path with `/`, and is the same however
//! a client spells the URI. It doesn't look at the disk.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');

/// A document that is no file, such as `untitled:1`, has its URI as its name.
pub fn name_of(uri: &str) -> String {
    let Some(rest) = uri.strip_prefix("file:") else { return uri.into() };
    let path = percent_decode_str(rest).decode_utf8_lossy();
    let local = path
        .strip_prefix("//localhost")
        .or(path.strip_prefix("//"))
        .filter(|it| it.starts_with('/'));
    let path = local.unwrap_or(&path);
    match path.as_bytes() {
        [b'/', drive, b':', ..] if cfg!(windows) => {
            format!("{}{}", drive.to_ascii_uppercase() as char, &path[2..])
        }
        _ => path.into(),
    }
}

pub fn uri_of(name: &str) -> String {
    let slashes = name.len() - name.trim_start_matches('/').len();
    // A server's share has two slashes already, and a drive has none.
    let start = ["file:///", "file://", "file:"][slashes.min(2)];
    format!("{start}{}", utf8_percent_encode(name, ESCAPED))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_spellings_of_a_file_give_one_name() {
        for uri in [
            "file:///a%20b/%C3%A9%23.sl",
            "file://localhost/a b/é%23.sl",
            "file:/a%20b/%c3%a9%23.sl",
        ] {
            assert_eq!(name_of(uri), "/a b/é#.sl");
        }
        assert_eq!(uri_of("/a b/é#.sl"), "file:///a%20b/%C3%A9%23.sl");
        assert_eq!(uri_of(&name_of("file://server/share/a.sl")), "file://server/share/a.sl");
        assert_eq!(uri_of(&name_of("file:///C%3A/a.sl")), "file:///C:/a.sl");
    }
}
