//! The layers of ARCHITECTURE.md are true, and no two files import each other, however indirectly.
//!
//! An import counts for the file that defines the item, through any re-exports.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
};

use syn::{Item, UseTree, Visibility, visit::Visit};

/// A module or an item, from the root of its crate.
type Name = Vec<String>;

/// For each module, the modules whose items it uses.
type Imports = BTreeMap<Name, BTreeSet<Name>>;

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The paths that one file names, outside its tests.
#[derive(Default)]
struct Source {
    used: Vec<Name>,
    /// What each name that it imports stands for.
    aliases: BTreeMap<String, Name>,
}

impl Source {
    fn import(&mut self, mut path: Name, tree: &UseTree, is_export: bool) {
        let (name, alias) = match tree {
            UseTree::Path(next) => {
                path.push(next.ident.to_string());
                return self.import(path, &next.tree, is_export);
            }
            UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .for_each(|tree| self.import(path.clone(), tree, is_export));
            }
            UseTree::Glob(_) => return self.used.push(path),
            UseTree::Name(name) => (name.ident.to_string(), None),
            UseTree::Rename(name) => (name.ident.to_string(), Some(name.rename.to_string())),
        };
        path.extend((name != "self").then_some(name));
        self.aliases.insert(alias.unwrap_or_else(|| path[path.len() - 1].clone()), path.clone());
        self.used.extend((!is_export).then_some(path));
    }
}

impl Visit<'_> for Source {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Mod(module) if module.ident == "tests" => {}
            Item::Use(line) => {
                self.import(Vec::new(), &line.tree, !matches!(line.vis, Visibility::Inherited));
            }
            _ => syn::visit::visit_item(self, item),
        }
    }

    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.used.push(path.segments.iter().map(|part| part.ident.to_string()).collect());
        }
        syn::visit::visit_path(self, path);
    }
}

/// The files of a crate, by their modules.
#[derive(Default)]
struct Crate(BTreeMap<Name, Source>);

impl Crate {
    fn add(&mut self, module: Name, text: &str) {
        let (file, mut source) = (syn::parse_file(text).unwrap(), Source::default());
        source.visit_file(&file);
        // A file of nothing but modules and imports only passes names on.
        if file.items.iter().all(|item| matches!(item, Item::Mod(_) | Item::Use(_))) {
            source.used.clear();
        }
        self.0.insert(module, source);
    }

    fn add_folder(&mut self, folder: &Path, module: &[String]) {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let stem = path.file_stem().unwrap().to_str().unwrap();
            let inner = [module, &[stem.to_owned()]].concat();
            match stem {
                "tests" => {}
                _ if path.is_dir() => self.add_folder(&path, &inner),
                "mod" | "lib" | "main" => {
                    self.add(module.into(), &fs::read_to_string(path).unwrap())
                }
                _ => self.add(inner, &fs::read_to_string(path).unwrap()),
            }
        }
    }

    /// The module that defines `path`, as `module` writes it, unless another crate does.
    fn resolve(&self, module: &[String], path: &[String], is_first: bool) -> Option<Name> {
        let Some((first, rest)) = path.split_first() else { return Some(module.into()) };
        let inner = [module, &path[..1]].concat();
        match (first.as_str(), self.0[module].aliases.get(first)) {
            ("crate", _) => self.resolve(&[], rest, false),
            ("super", _) => self.resolve(&module[..module.len() - 1], rest, false),
            // A function may have the name of its module.
            (_, alias) if self.0.contains_key(&inner) && (alias.is_none() || !rest.is_empty()) => {
                self.resolve(&inner, rest, false)
            }
            (_, Some(alias)) if alias[0] != *first => {
                self.resolve(module, &[alias, rest].concat(), true)
            }
            _ => (!is_first).then(|| module.into()),
        }
    }

    fn imports(&self) -> Imports {
        let of = |module: &Name, source: &Source| {
            let targets = source.used.iter().filter_map(|path| self.resolve(module, path, true));
            targets.filter(|target| target != module).collect()
        };
        self.0.iter().map(|(module, source)| (module.clone(), of(module, source))).collect()
    }
}

fn imports_of(name: &str) -> Imports {
    let mut files = Crate::default();
    files.add_folder(&repository().join("crates").join(name).join("src"), &[]);
    files.imports()
}

/// The modules that lie on a circle, or between two, with their imports among those.
fn circles(mut imports: Imports) -> Vec<String> {
    loop {
        let imported: BTreeSet<Name> = imports.values().flatten().cloned().collect();
        let before = imports.clone();
        imports.retain(|module, targets| {
            targets.retain(|target| before.contains_key(target));
            imported.contains(module) && !targets.is_empty()
        });
        if imports == before {
            return edges(&imports, |_, _| true);
        }
    }
}

fn edges(imports: &Imports, keep: impl Fn(&Name, &Name) -> bool) -> Vec<String> {
    let all = imports.iter().flat_map(|(from, targets)| targets.iter().map(move |to| (from, to)));
    let kept = all.filter(|(from, to)| keep(from, to));
    kept.map(|(from, to)| format!("{} -> {}", from.join("::"), to.join("::"))).collect()
}

/// The imports between the folders and files at the top of a crate.
fn between_folders(imports: &Imports) -> Imports {
    let mut folders = Imports::new();
    for (module, targets) in imports.iter().filter(|(module, _)| !module.is_empty()) {
        let others = targets.iter().filter(|to| to.first().is_some_and(|to| *to != module[0]));
        folders.entry(module[..1].into()).or_default().extend(others.map(|to| to[..1].to_vec()));
    }
    folders
}

/// The imports that go up, where `layers` has the names in each layer from the bottom.
fn upward(imports: &Imports, layers: &[Vec<&str>]) -> Vec<String> {
    let layer = |module: &Name| {
        let found = layers.iter().position(|names| names.contains(&&*module[0]));
        found.unwrap_or_else(|| panic!("ARCHITECTURE.md gives {} no layer", module[0]))
    };
    edges(&between_folders(imports), |from, to| layer(from) < layer(to))
}

#[test]
fn the_library_imports_only_downward() {
    let page = fs::read_to_string(repository().join("ARCHITECTURE.md")).unwrap();
    let table = page.split_once("| layer | job |\n| --- | --- |\n").unwrap().1;
    let names = |row: &'static str| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2);
    let rows = table.to_owned().leak().lines().take_while(|row| row.starts_with('|'));
    let layers: Vec<Vec<_>> = rows.map(|row| names(row).collect()).collect();
    let imports = imports_of("armspan");
    assert!(imports[&vec!["find".to_owned()]].contains(&vec!["model".into(), "hit".into()]));
    assert_eq!(upward(&imports, &layers), [""; 0]);
}

#[test]
fn no_crate_has_a_circle() {
    let mut found = Vec::new();
    for entry in fs::read_dir(repository().join("crates")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let imports = imports_of(&name);
        let edges = [circles(between_folders(&imports)), circles(imports)].concat();
        found.extend(edges.into_iter().map(|edge| format!("{name}: {edge}")));
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn faults_are_seen_through_exports_and_full_paths() {
    let mut files = Crate::default();
    files.add(vec![], "mod low; mod high; pub use high::Top;");
    files.add(vec!["low".into()], "use crate::Top; pub struct Bottom(Top);");
    files.add(vec!["high".into()], "pub struct Top(Box<crate::low::Bottom>);");
    assert_eq!(upward(&files.imports(), &[vec!["low"], vec!["high"]]), ["low -> high"]);
    assert_eq!(circles(files.imports()), ["high -> low", "low -> high"]);
}
