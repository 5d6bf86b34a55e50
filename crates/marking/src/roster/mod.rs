//! Finds the students among the files that were handed in, however a download lays them out.
//!
//! ```text
//! Moodle      Ada Lee_7101_assignsubmission_file/answer.docx
//! Teams       Submitted files/Ada Lee/Homework 2/Version 1/answer.docx
//! Canvas      leeada_LATE_4411_98765_answer.docx
//! Classroom   Ada Lee - Homework 2.docx
//! ```

mod names;

use std::collections::{BTreeMap, HashMap, HashSet};

use self::names::{enrolled, has_title_word, is_generic, split_extension, split_version};
pub use self::names::{is_litter, is_paperwork, natural_order};

/// A file or a folder, with `/` between the parts of its path. A zip is a folder.
pub struct Entry {
    pub path: String,
    pub is_folder: bool,
    pub modified: Option<i64>,
}

/// Files are given by their positions among the entries.
#[derive(Default)]
pub struct Roster {
    pub students: Vec<Student>,
    /// The files that are no student's.
    pub passed_over: Vec<usize>,
}

pub struct Student {
    pub name: String,
    /// The latest version of each file, the newest first.
    pub files: Vec<usize>,
    pub earlier_versions: Vec<usize>,
}

#[derive(Default)]
struct Folder<'a> {
    folders: BTreeMap<&'a str, Folder<'a>>,
    files: Vec<(&'a str, usize)>,
    /// Whether the teacher named it.
    is_named: bool,
}

impl Roster {
    /// `named` are the paths that the teacher gave, which the entries are in or below.
    pub fn of(entries: &[Entry], named: &[String]) -> Roster {
        let mut top = Folder::default();
        for (index, entry) in entries.iter().enumerate() {
            match entry.path.rsplit_once('/').unwrap_or(("", &entry.path)) {
                _ if entry.is_folder => top.at(&entry.path).is_named |= named.contains(&entry.path),
                (folder, name) => top.at(folder).files.push((name, index)),
            }
        }
        let mut finder = Finder { entries, found: Vec::new(), passed_over: Vec::new() };
        finder.class(&top, &mut Vec::new());
        finder.finish()
    }
}

impl<'a> Folder<'a> {
    fn at(&mut self, path: &'a str) -> &mut Folder<'a> {
        /// Anything deeper is taken to be at this depth, which bounds the recursion.
        const MOST_LEVELS: usize = 64;
        let names = path.split('/').filter(|name| !["", "."].contains(name)).take(MOST_LEVELS);
        names.fold(self, |folder, name| folder.folders.entry(name).or_default())
    }

    fn all_files(&self) -> Vec<usize> {
        let below = self.folders.values().flat_map(Folder::all_files);
        self.files.iter().map(|&(_, index)| index).chain(below).collect()
    }

    /// The names of its folders and of the files that may be work, without their extensions.
    fn stems(&self) -> impl Iterator<Item = &'a str> {
        let files = self.files.iter().filter(|(name, _)| is_work(name));
        self.folders
            .keys()
            .map(|name| folder_stem(name))
            .chain(files.map(|(name, _)| split_extension(name).0))
    }

    fn holds_versions(&self) -> bool {
        !self.folders.is_empty()
            && self.folders.keys().all(|name| matches!(split_version(name), ("", Some(_))))
    }

    /// Whether it holds several students' work, where one student's was expected.
    fn is_class(&self, siblings: &HashMap<&str, usize>) -> bool {
        let stems: Vec<&str> = self.stems().collect();
        if let ([_], Some(only)) = (&stems[..], self.folders.values().next()) {
            return only.is_class(siblings)
                && (self.is_named || only.stems().any(|it| enrolled(it).is_some()));
        }
        let owners = Owners::among(&stems);
        let is_personal = |stem: &&&str| {
            siblings.get(**stem).is_none_or(|&count| count == 1) && !is_generic(owners.of(stem).0)
        };
        let people: HashSet<_> =
            stems.iter().filter(is_personal).map(|stem| owners.of(stem)).collect();
        let is_download =
            stems.iter().all(|stem| enrolled(stem).is_some()) || owners.has_common_title;
        people.len()
            >= if is_download {
                2
            } else if self.is_named {
                3
            } else {
                6
            }
    }
}

fn is_work(name: &str) -> bool {
    !is_paperwork(name) || enrolled(name).is_some() || name.contains(" - ")
}

fn folder_stem(name: &str) -> &str {
    Some(split_extension(name))
        .filter(|(_, extension)| extension.eq_ignore_ascii_case("zip"))
        .map_or(name, |(stem, _)| stem)
}

/// How the names in one folder tell whose each is.
struct Owners<'a> {
    /// How many names have each part, in those like `Ada Lee - Homework 2`.
    parts: HashMap<&'a str, usize>,
    has_common_title: bool,
}

impl<'a> Owners<'a> {
    fn among(stems: &[&'a str]) -> Owners<'a> {
        let mut parts = HashMap::new();
        for stem in stems.iter().filter(|stem| stem.contains(" - ")) {
            split_version(stem)
                .0
                .split(" - ")
                .for_each(|part| *parts.entry(part.trim()).or_default() += 1);
        }
        let has_common_title = parts.values().any(|&count| count > 1);
        Owners { parts, has_common_title }
    }

    /// The student's name, and a number that tells namesakes apart.
    fn of<'s>(&self, stem: &'s str) -> (&'s str, &'s str) {
        if let Some(student) = enrolled(stem) {
            return student;
        }
        let parts = split_version(stem).0.split(" - ").map(str::trim);
        let name = parts
            .min_by_key(|part| (has_title_word(part) || is_generic(part), self.parts.get(part)));
        // `answer (1)` and `answer (2)` are different people's, numbered by a download.
        (name.filter(|name| !name.is_empty() && !is_generic(name)).unwrap_or(stem), "")
    }
}

struct Finder<'a> {
    entries: &'a [Entry],
    found: Vec<Found>,
    passed_over: Vec<usize>,
}

struct Found {
    name: String,
    /// What tells it from another of that name: a number, or else its folder.
    qualifier: String,
    files: Vec<usize>,
}

impl Finder<'_> {
    /// `path` holds the names of the folders down to this one.
    fn class<'a>(&mut self, folder: &Folder<'a>, path: &mut Vec<&'a str>) {
        let stems: Vec<&str> = folder.stems().collect();
        let (work, paperwork): (Vec<_>, Vec<_>) =
            folder.files.iter().partition(|(name, _)| is_work(name));
        self.passed_over.extend(paperwork.iter().map(|&(_, index)| index));
        let is_version = |name: &str| matches!(split_version(name), ("", Some(_)));

        // One student's work, with nothing but wrappers above it.
        if folder.holds_versions() || matches!((&work[..], folder.folders.len()), ([_], 0)) {
            let above = path
                .iter()
                .rev()
                .map(|name| folder_stem(name))
                .skip(usize::from(folder.holds_versions() && path.len() > 2));
            let own = work
                .iter()
                .filter(|_| !folder.holds_versions())
                .map(|(name, _)| split_extension(name).0);
            let names: Vec<&str> =
                own.chain(above).map(|stem| Owners::among(&[]).of(stem).0).collect();
            let name =
                names.iter().find(|name| !is_generic(name) && !is_version(name)).or(names.first());
            let files = work
                .iter()
                .map(|&(_, index)| index)
                .chain(folder.folders.values().flat_map(Folder::all_files))
                .collect();
            return self.found.push(Found {
                name: name.copied().unwrap_or_default().to_owned(),
                qualifier: path.join("/"),
                files,
            });
        }

        let mut siblings = HashMap::new();
        folder
            .folders
            .values()
            .flat_map(Folder::stems)
            .for_each(|stem| *siblings.entry(stem).or_default() += 1);
        let is_submitted = |name: &str| name.eq_ignore_ascii_case("Submitted files");
        let has_submitted = folder.folders.keys().any(|name| is_submitted(name));
        let owners = Owners::among(&stems);
        let mut students: BTreeMap<(String, &str), (&str, Vec<usize>)> = BTreeMap::new();
        let mut add = |stem: &'a str, files: Vec<usize>| {
            let (name, id) = owners.of(stem);
            students.entry((name.to_lowercase(), id)).or_insert((name, Vec::new())).1.extend(files);
        };
        work.iter().for_each(|&(name, index)| add(split_extension(name).0, vec![index]));
        for (&name, inner) in &folder.folders {
            let is_wrapper = stems.len() == 1 && inner.stems().next().is_some();
            if has_submitted && name.eq_ignore_ascii_case("Working files") {
                self.passed_over.extend(inner.all_files());
            } else if enrolled(name).is_none()
                && (is_wrapper || is_submitted(name) || inner.is_class(&siblings))
            {
                path.push(name);
                self.class(inner, path);
                path.pop();
            } else if !(inner.is_named && stems.len() == 1) {
                add(folder_stem(name), inner.all_files());
            } else {
                self.passed_over.extend(inner.all_files());
            }
        }
        for ((_, id), (name, files)) in students {
            let qualifier =
                if id.is_empty() { path.last().map_or("", |it| folder_stem(it)) } else { id };
            self.found.push(Found {
                name: name.to_owned(),
                qualifier: qualifier.to_owned(),
                files,
            });
        }
    }

    fn finish(self) -> Roster {
        let mut namesakes: HashMap<&str, usize> = HashMap::new();
        self.found.iter().for_each(|found| *namesakes.entry(&found.name).or_default() += 1);
        let student = |Found { name, qualifier, files }: &Found| {
            let name = if namesakes[name.as_str()] > 1 {
                format!("{name} ({qualifier})")
            } else {
                name.clone()
            };
            let (files, earlier_versions) = latest(self.entries, files);
            Student { name, files, earlier_versions }
        };
        let mut students: Vec<Student> = self.found.iter().map(student).collect();
        students.sort_by_cached_key(|student| natural_order(&student.name));
        Roster { students, passed_over: self.passed_over }
    }
}

/// Parts a student's files into the latest versions, newest first, and the earlier ones.
fn latest(entries: &[Entry], files: &[usize]) -> (Vec<usize>, Vec<usize>) {
    // A numbered folder supersedes all that is in an earlier one, whatever the files are called.
    let versioned = |index: usize| {
        let mut work = String::new();
        let mut parts = entries[index].path.split('/').peekable();
        while let Some(part) = parts.next() {
            let is_file = parts.peek().is_none();
            let (rest, version) =
                split_version(if is_file { split_extension(part).0 } else { part });
            if is_file || (rest.is_empty() && version.is_some()) {
                return (work + &rest.to_lowercase(), version.unwrap_or(0));
            }
            work += part;
        }
        (work, 0)
    };
    let mut highest: HashMap<String, u32> = HashMap::new();
    for (work, version) in files.iter().map(|&index| versioned(index)) {
        highest.entry(work).and_modify(|known| *known = version.max(*known)).or_insert(version);
    }
    let (mut latest, earlier): (Vec<usize>, Vec<usize>) = files.iter().partition(|&&index| {
        let (work, version) = versioned(index);
        highest[&work] == version
    });
    latest.sort_by_cached_key(|&index| {
        std::cmp::Reverse((entries[index].modified, natural_order(&entries[index].path)))
    });
    (latest, earlier)
}
