//! Imports point one way.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

const GENERATOR: &str = "qgimli-macros/generator/src";
const SYNTH: &str = "qgimli/synth/src";

/// The folders of those two crates, from the bottom. The files of a crate's root are below them all.
const LAYERS: [&[&str]; 10] = [
    &["permutation"],
    &["circuit"],
    &["program"],
    &["builder"],
    &["simulate"],
    &["read", "write"],
    &["search"],
    &["attack"],
    &["check"],
    &["request"],
];

/// Every source file but the tests, without its comments.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut all = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.file_stem().is_some_and(|name| name == "tests") {
            continue;
        } else if path.is_dir() {
            all.extend(sources(&path));
        } else if path.extension().is_some_and(|end| end == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            all.push((path, code.collect::<Vec<_>>().join("\n")));
        }
    }
    all
}

/// The paths that `text` starts with, as in `a::{b, c::d}`, and the rest of it.
fn paths(text: &str) -> (Vec<Vec<&str>>, &str) {
    if let Some(mut rest) = text.trim_start().strip_prefix('{') {
        let mut all = Vec::new();
        while !rest.trim_start().starts_with('}') {
            let (more, after) = paths(rest);
            all.extend(more);
            rest = after[after.find([',', '}']).unwrap()..].trim_start_matches(',');
        }
        return (all, &rest.trim_start()[1..]);
    }
    let text = text.trim_start();
    let (name, rest) =
        text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap());
    let (tails, rest) = rest.strip_prefix("::").map_or((vec![vec![]], rest), paths);
    (tails.into_iter().map(|tail| [vec![name], tail].concat()).collect(), rest)
}

fn after<'a>(start: &'a str, code: &'a str) -> impl Iterator<Item = Vec<&'a str>> {
    code.match_indices(start).flat_map(|(at, start)| paths(&code[at + start.len()..]).0)
}

/// A file's module, and the whole path of everything that it names through `crate` or `super`.
fn imports(root: &Path, file: &Path, code: &str) -> (Vec<String>, Vec<Vec<String>>) {
    let relative = file.strip_prefix(root).unwrap().with_extension("");
    let parts = relative.iter().map(|part| part.to_str().unwrap());
    let own: Vec<&str> = parts.filter(|part| !["mod", "lib"].contains(part)).collect();
    let from_parent = after("super::", code).map(|path| {
        let steps = path.iter().take_while(|&&part| part == "super").count();
        [&own[..own.len().saturating_sub(steps + 1)], &path[steps..]].concat()
    });
    let owned = |path: Vec<&str>| path.into_iter().map(String::from).collect();
    (owned(own.clone()), after("crate::", code).chain(from_parent).map(owned).collect())
}

fn upward_imports(root: &Path, files: &[(PathBuf, String)]) -> Vec<String> {
    let lib = &files.iter().find(|(path, _)| *path == root.join("lib.rs")).unwrap().1;
    let homes: HashMap<&str, &str> =
        after("pub use ", lib).map(|path| (path[path.len() - 1], path[0])).collect();
    let height = |name: &str| LAYERS.iter().position(|layer| layer.contains(&name));
    let mut found = Vec::new();
    for (file, code) in files {
        let (own, imports) = imports(root, file, code);
        let Some(from) = own.first() else { continue };
        assert!(height(from).is_some() || file.parent() == Some(root), "{from} has no layer");
        for path in imports {
            // `simulate` is also a function of the core.
            let is_folder = path.len() > 1 && height(&path[0]).is_some();
            let to = homes.get(&*path[0]).filter(|_| !is_folder).map_or(&*path[0], |home| home);
            if to != from && height(to).is_some() && height(to) >= height(from) {
                found.push(format!("{} imports {}", own.join("::"), path.join("::")));
            }
        }
    }
    found
}

#[test]
fn no_folder_imports_one_above_it() {
    for root in [GENERATOR, SYNTH].map(Path::new) {
        assert_eq!(upward_imports(root, &sources(root)), [""; 0]);
    }

    for (root, file, code) in [
        (SYNTH, "read/new.rs", "use crate::request::Task;"),
        (SYNTH, "builder/new.rs", "use crate::{Error, Runner};"),
        (SYNTH, "program/new.rs", "use crate::simulate::product;"),
        (SYNTH, "write/new.rs", "fn f() { super::super::read::g(); }"),
        (GENERATOR, "permutation/new.rs", "use crate::circuit::lower;"),
        (GENERATOR, "new.rs", "use crate::Permutation;"),
    ] {
        let root = Path::new(root);
        let mut files = sources(root);
        files.push((root.join(file), code.to_owned()));
        assert_ne!(upward_imports(root, &files), [""; 0], "{code}");
    }
}

/// Pairs of files in one folder that import each other, also through their parent's re-exports.
fn mutual_imports(root: &Path, sources: &[(PathBuf, String)]) -> Vec<String> {
    let mut files: Vec<_> = sources.iter().map(|(file, code)| imports(root, file, code)).collect();
    let mut homes = HashMap::new();
    for ((module, _), (_, code)) in files.iter().zip(sources) {
        let exported =
            ["pub use ", "pub(crate) use "].into_iter().flat_map(|start| after(start, code));
        for path in exported.filter(|path| path.len() > 1) {
            let within = |name: &str| [&module[..], &[name.to_owned()]].concat();
            homes.insert(within(path[path.len() - 1]), within(path[0]));
        }
    }
    for path in files.iter_mut().flat_map(|(_, paths)| paths) {
        *path = (1..=path.len()).find_map(|end| homes.get(&path[..end])).unwrap_or(path).clone();
    }
    let mut found = Vec::new();
    for (a, from_a) in &files {
        for (b, from_b) in files.iter().filter(|(b, _)| a < b && a.len() == b.len()) {
            let reaches = |paths: &[Vec<String>], to| paths.iter().any(|path| path.starts_with(to));
            if reaches(from_a, b) && reaches(from_b, a) {
                found.push(format!("{} and {}", a.join("::"), b.join("::")));
            }
        }
    }
    found
}

#[test]
fn no_two_files_of_a_folder_import_each_other() {
    for root in
        [GENERATOR, SYNTH, "qgimli-macros/src", "qgimli/src", "qgimli/core/src", "qgimli/cli/src"]
            .map(Path::new)
    {
        let files = sources(root);
        assert!(files.len() > 5);
        assert_eq!(mutual_imports(root, &files), [""; 0]);
    }

    let root = Path::new("src");
    let files =
        [("x/mod.rs", "pub use a::A;"), ("x/a.rs", "super::b::f();"), ("x/b.rs", "super::A;")];
    let files = files.map(|(file, code)| (root.join(file), code.to_owned()));
    assert_eq!(mutual_imports(root, &files), ["x::a and x::b"]);
}
