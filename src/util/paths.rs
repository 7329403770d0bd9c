//! Paths as bytes, text and URLs. A path need not be UTF-8, and must survive all the same.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::io;
use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

pub fn to_bytes(path: &Path) -> &[u8] {
    path.as_os_str().as_encoded_bytes()
}

#[cfg(unix)]
pub fn from_bytes(bytes: &[u8]) -> PathBuf {
    <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
pub fn from_bytes(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

fn starts_with_drive(path: &[u8]) -> bool {
    matches!(path, [letter, b':', b'/' | b'\\', ..] if letter.is_ascii_alphabetic())
}

/// Whether the path is absolute on Windows, wherever this program runs.
pub fn is_windows_absolute(path: &Path) -> bool {
    starts_with_drive(to_bytes(path)) || to_bytes(path).starts_with(br"\\")
}

/// Whether this is an address such as `https://…` or `spotify:track:…`, and no file.
pub fn is_url(path: &Path) -> bool {
    let bytes = to_bytes(path);
    let is_of_scheme = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
    let (scheme, rest) = bytes.split_at(bytes.iter().take_while(is_of_scheme).count());
    let Some(rest) = rest.strip_prefix(b":") else { return false };
    // `live:1999.mp3` and the Mac's `Disk:Music:a.mp3` are files.
    let is_name = !rest.is_empty()
        && !rest.contains(&b' ')
        && raw_extension(path).is_empty()
        && !scheme.iter().any(u8::is_ascii_uppercase);
    scheme.len() > 1
        && !scheme.eq_ignore_ascii_case(b"file")
        && (rest.starts_with(b"//") || is_name)
}

/// Whether this is `-`, which stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// The bytes of a path as they must stand in a URL.
pub fn escaped(bytes: &[u8]) -> String {
    percent_encode(bytes, ESCAPED).to_string()
}

/// A `file://` URL for an absolute path, and a relative URL for any other.
pub fn to_url(path: &Path) -> String {
    if is_url(path) {
        return path.to_string_lossy().into_owned();
    }
    let mut bytes = to_bytes(path).to_vec();
    if cfg!(windows) || is_windows_absolute(path) {
        bytes.iter_mut().filter(|byte| **byte == b'\\').for_each(|byte| *byte = b'/');
    }
    match &bytes[..] {
        [letter, b':', rest @ ..] if starts_with_drive(&bytes) => {
            format!("file:///{}:{}", char::from(*letter), percent_encode(rest, ESCAPED))
        }
        [b'/', b'/', ..] => format!("file:{}", percent_encode(&bytes, ESCAPED)),
        [b'/', ..] => format!("file://{}", percent_encode(&bytes, ESCAPED)),
        _ => percent_encode(&bytes, ESCAPED).to_string(),
    }
}

/// The path of a `file:` URL.
pub fn from_url(url: &[u8]) -> Option<PathBuf> {
    let (scheme, rest) = url.split_at_checked(5)?;
    if !scheme.eq_ignore_ascii_case(b"file:") || !rest.starts_with(b"/") {
        return None;
    }
    let decoded: Cow<[u8]> = percent_decode(rest).into();
    let path = match decoded.strip_prefix(b"//localhost").or(decoded.strip_prefix(b"//")) {
        Some(local) if local.starts_with(b"/") || starts_with_drive(local) => local,
        _ => &decoded,
    };
    Some(from_bytes(path.strip_prefix(b"/").filter(|rest| starts_with_drive(rest)).unwrap_or(path)))
}

/// The path itself where it is UTF-8, and otherwise its URL, which loses nothing.
pub fn to_text(path: &Path) -> Cow<'_, str> {
    path.to_str().map_or_else(|| to_url(path).into(), Cow::from)
}

/// Undoes [`to_text`].
pub fn from_text(text: &str) -> PathBuf {
    // Windows has no path for bytes that are not UTF-8, so there the URL is kept as it is.
    let can_hold = cfg!(unix) || percent_decode(text.as_bytes()).decode_utf8().is_ok();
    if can_hold && let Some(path) = from_url(text.as_bytes()) { path } else { text.into() }
}

/// The absolute path without links, in the form that other programs understand.
pub fn canonical(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    let path = dunce::canonicalize(path)?;
    Ok(path.to_str().and_then(plain_share).map_or(path, PathBuf::from))
}

/// Windows itself spells a network share in a way that no player reads.
fn plain_share(path: &str) -> Option<String> {
    path.strip_prefix(r"\\?\UNC\").map(|share| format!(r"\\{share}"))
}

/// `path` as seen from the absolute folder `base`, without `.` and, where it exists, without `..`.
pub fn resolve(base: &Path, path: &Path) -> PathBuf {
    if is_windows_absolute(path) || is_url(path) {
        return path.to_owned();
    }
    let joined = base.join(path);
    let is_from_unix = to_bytes(path).starts_with(b"/") || to_bytes(path).starts_with(b"file:/");
    if cfg!(windows) && is_from_unix && !joined.exists() {
        // It is another system's, and must not get a drive letter.
        return path.to_owned();
    }
    if !cfg!(windows) && !to_bytes(&joined).windows(2).any(|pair| matches!(pair, b"./" | br".\")) {
        return joined;
    }
    // Only the file system knows where `..` leads from a symbolic link.
    let climbs = joined.components().any(|part| part == Component::ParentDir);
    climbs
        .then(|| Some(canonical(joined.parent()?).ok()?.join(joined.file_name()?)))
        .flatten()
        .unwrap_or_else(|| joined.components().collect())
}

/// The way from the absolute folder `base` to `path`; `path` itself if they share no root.
pub fn relative(base: &Path, path: &Path) -> PathBuf {
    match base.components().zip(path.components()).take_while(|(a, b)| a == b).count() {
        0 => path.to_owned(),
        shared => {
            let up = base.components().skip(shared).map(|_| Component::ParentDir);
            // With `/`, it also holds on another system.
            let parts: Vec<&OsStr> =
                up.chain(path.components().skip(shared)).map(Component::as_os_str).collect();
            parts.join(OsStr::new("/")).into()
        }
    }
}

/// A path's folder and file name. Windows paths are understood on every system.
pub fn split(path: &Path) -> (&[u8], &[u8]) {
    let bytes = to_bytes(path);
    let windows = cfg!(windows) || is_windows_absolute(path);
    match bytes.iter().rposition(|&byte| byte == b'/' || (windows && byte == b'\\')) {
        Some(at) => (&bytes[..at], &bytes[at + 1..]),
        None => (&[], bytes),
    }
}

/// The text after the last dot, in lower case; empty if there is none.
pub fn extension(path: &Path) -> String {
    String::from_utf8_lossy(raw_extension(path)).to_ascii_lowercase()
}

/// The extension as it is spelt. This is several times quicker than `Path::extension`.
pub fn raw_extension(path: &Path) -> &[u8] {
    let name = split(path).1;
    name.iter()
        .rposition(|&byte| byte == b'.')
        .filter(|&dot| dot > 0)
        .map_or(&[], |dot| &name[dot + 1..])
}

/// The deepest folder that all of these lie in, or are.
pub fn shared_folder<'a>(folders: impl Iterator<Item = &'a Path>) -> Option<&'a Path> {
    folders.reduce(|a, b| a.ancestors().find(|above| b.starts_with(above)).unwrap_or(Path::new("")))
}

/// A path as iTunes on a Mac writes it: the volume first, and colons between the parts.
pub fn from_mac(text: &str) -> Option<PathBuf> {
    let (volume, rest) = text.split_once(':').filter(|(volume, rest)| {
        volume.len() > 1 && !volume.contains(['/', '\\']) && !rest.starts_with(['/', '\\'])
    })?;
    // What the Finder shows as a slash is a colon on the drive.
    let rest: PathBuf = rest.split(':').map(|part| part.replace('/', ":")).collect();
    let on_system_drive = Path::new("/").join(&rest);
    let on_other_drive = Path::new("/Volumes").join(volume).join(&rest);
    let is_on_system_drive =
        on_system_drive.exists() || (rest.starts_with("Users") && !on_other_drive.exists());
    Some(if is_on_system_drive { on_system_drive } else { on_other_drive })
}

/// Where `folder` is, or will be once it has been made, with no symbolic link on the way.
pub fn real(folder: &Path) -> PathBuf {
    let absolute = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
    let existing = absolute
        .ancestors()
        .find_map(|above| Some(canonical(above).ok()?.join(absolute.strip_prefix(above).ok()?)));
    existing.unwrap_or(absolute)
}

/// Whether anything has this name, even a link that leads nowhere.
pub fn exists(path: &Path) -> bool {
    std::fs::symlink_metadata(path).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn urls_read_back() {
        for (path, url) in [
            ("/a b/[c]#.mp3", "file:///a%20b/%5Bc%5D%23.mp3"),
            ("C:/a.mp3", "file:///C:/a.mp3"),
            ("//nas/a.mp3", "file://nas/a.mp3"),
        ] {
            assert_eq!(to_url(Path::new(path)), url);
            assert_eq!(from_text(url), Path::new(path));
        }
    }

    #[test]
    fn a_network_share_is_spelled_as_players_know_it() {
        let share = plain_share(r"\\?\UNC\nas\Music\a.mp3").unwrap();
        assert_eq!(share, r"\\nas\Music\a.mp3");
        assert_eq!(to_url(Path::new(&share)), "file://nas/Music/a.mp3");
    }

    #[test]
    fn a_path_that_may_move_between_systems_has_slashes_and_no_new_drive() {
        let base = std::env::temp_dir();
        assert_eq!(
            relative(&base.join("out"), &base.join("a").join("b.mp3")).to_str(),
            Some("../a/b.mp3")
        );
        assert_eq!(resolve(&base, Path::new("/nowhere/b.mp3")).to_str(), Some("/nowhere/b.mp3"));
    }
}
