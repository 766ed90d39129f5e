//! Inputs given by path.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::Outcome;

/// The name and text of each file with this extension at or under the paths. Links count once.
pub fn read_all(paths: &[PathBuf], extension: &str) -> Outcome<Vec<(String, String)>> {
    let mut seen = BTreeSet::new();
    for path in paths {
        visit(path, &mut seen).map_err(|error| format!("{}: {error}", path.display()))?;
    }
    seen.iter().filter(|path| path.is_file() && path.extension() == Some(extension.as_ref())).map(read).collect()
}

fn visit(path: &Path, seen: &mut BTreeSet<PathBuf>) -> std::io::Result<()> {
    if path.exists() && seen.insert(path.canonicalize()?) && path.is_dir() {
        for entry in path.read_dir()? {
            visit(&entry?.path(), seen)?;
        }
    }
    Ok(())
}

fn read(path: impl AsRef<Path>) -> Outcome<(String, String)> {
    let path = path.as_ref();
    let bytes = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let text = String::from_utf8_lossy(&bytes);
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    Ok((name, text.strip_prefix('\u{feff}').unwrap_or(&text).to_owned()))
}
