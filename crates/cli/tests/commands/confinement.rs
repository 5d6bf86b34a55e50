//! Files and imports stay inside the allowed folders.

use crate::scratch::{Ran, Scratch};

const LIBRARY: &str = "def seven() -> int: return 7";

fn outside_and_inside() -> Scratch {
    Scratch::with(&[("../private/note.txt", "hidden\n"), ("data/note.txt", "open\n")])
}

fn open(scratch: &Scratch, path: &str, mode: &str, flags: &str) -> Ran {
    let then = match mode {
        "READ" => "READFILE Path, Line\nOUTPUT Line",
        "RANDOM" => "",
        _ => "WRITEFILE Path, \"new\"",
    };
    let start = "DECLARE Path, Line : STRING\nINPUT Path\nOPENFILE Path FOR";
    scratch.write("a.cie", format!("{start} {mode}\n{then}"));
    scratch.pseudo_with_input(&format!("run --timeout 60 {flags} a.cie"), path)
}

#[track_caller]
fn assert_denied(scratch: &Scratch, path: &str) {
    for mode in ["READ", "WRITE", "APPEND", "RANDOM"] {
        open(scratch, path, mode, "").exits(1).prints("").says("file-denied");
    }
    assert_eq!(scratch.read("../private/note.txt"), "hidden\n");
    assert_eq!(scratch.path("../private").read_dir().unwrap().count(), 1);
}

#[test]
fn files_below_the_working_folder_work_by_any_path() {
    let scratch = outside_and_inside();
    let absolute = scratch.path("data/note.txt");
    for path in ["data/note.txt", "data/../data/note.txt", absolute.to_str().unwrap()] {
        open(&scratch, path, "READ", "").exits(0).prints("open\n");
    }
    open(&scratch, "data/made.txt", "WRITE", "").exits(0);
    assert_eq!(scratch.read("data/made.txt"), "new\n");
    open(&scratch, "none/made.txt", "READ", "").exits(1).says("file-not-found");
}

#[test]
fn paths_that_lead_outside_are_denied_whether_or_not_they_exist() {
    let scratch = outside_and_inside();
    scratch.write("../work2/note.txt", "a neighbour whose name starts alike");
    let absolute = scratch.path("../private/note.txt").canonicalize().unwrap();
    for path in [
        "../private/note.txt",
        "../private/made.txt",
        "../private/none/made.txt",
        "data/../../private/note.txt",
        "../work2/note.txt",
        "..\\private\\note.txt",
        "DATA/../../private/NOTE.txt",
        "../PRIVATE/note.txt",
        absolute.to_str().unwrap(),
    ] {
        assert_denied(&scratch, path);
    }
}

#[test]
fn a_file_is_found_in_any_case_and_through_backslashes() {
    let scratch = outside_and_inside();
    for path in ["data/NOTE.txt", "Data/note.txt", "data\\note.txt", ".\\DATA\\Note.TXT"] {
        open(&scratch, path, "READ", "").exits(0).prints("open\n");
    }
    open(&scratch, "DATA\\Note.txt", "APPEND", "").exits(0);
    assert_eq!(scratch.read("data/note.txt"), "open\nnew\n");
    open(&scratch, "DATA\\Made.txt", "WRITE", "").exits(0);
    assert_eq!(scratch.read("data/Made.txt"), "new\n");

    let write =
        |mode, name| format!("OPENFILE {name} FOR {mode}\nWRITEFILE {name}, 1\nCLOSEFILE {name}\n");
    scratch.write("b.cie", write("WRITE", "\"Log\"") + &write("APPEND", "\"LOG\""));
    scratch.pseudo("run b.cie").exits(0);
    assert_eq!(scratch.read("Log"), "1\n1\n");
}

#[cfg(target_os = "linux")]
#[test]
fn of_files_that_differ_only_in_case_none_is_guessed() {
    let scratch = Scratch::with(&[("ab", "small\n"), ("AB", "capital\n")]);
    open(&scratch, "AB", "READ", "").exits(0).prints("capital\n");
    open(&scratch, "Ab", "READ", "").exits(1).says("file-not-found");
}

#[test]
fn allow_dir_adds_a_folder() {
    let (scratch, flag) = (outside_and_inside(), "--allow-dir ../private");
    open(&scratch, "../private/note.txt", "READ", "").says("--allow-dir");
    open(&scratch, "../private/note.txt", "READ", flag).exits(0).prints("hidden\n");
    open(&scratch, "data/note.txt", "READ", flag).exits(0).prints("open\n");
    open(&scratch, "data/note.txt", "READ", "--allow-dir none").exits(2);
}

#[cfg(unix)]
#[test]
fn links_are_judged_by_where_they_lead() {
    let scratch = outside_and_inside();
    let link = |name, target| std::os::unix::fs::symlink(target, scratch.path(name)).unwrap();
    link("file", "../private/note.txt");
    link("folder", "../private");
    link("dangling", "../private/made.txt");
    link("ring", "ring");
    link("inside", "data/note.txt");
    let through_links = ["file", "file/", "file/.", "folder/note.txt", "folder/made.txt"];
    for path in through_links.into_iter().chain(["dangling", "dangling/", "dangling/.", "ring"]) {
        assert_denied(&scratch, path);
    }
    for path in ["FILE", "Folder\\note.txt", "FOLDER/made.txt", "Dangling"] {
        assert_denied(&scratch, path);
    }
    open(&scratch, "inside", "READ", "").exits(0).prints("open\n");
}

#[cfg(unix)]
#[test]
fn a_pipe_is_not_a_file() {
    let scratch = outside_and_inside();
    nix::unistd::mkfifo(&scratch.path("pipe"), nix::sys::stat::Mode::S_IRWXU).unwrap();
    assert_denied(&scratch, "pipe");
}

#[test]
fn an_import_may_read_beside_its_source_and_no_further() {
    let import = |path| format!("@import \"{path}\" to lib\nprint(lib.seven())");
    let scratch = Scratch::with(&[
        ("../away/near.arrow", &import("parts/lib.arrow")),
        ("../away/far.arrow", &import("../private/lib.arrow")),
        ("../away/parts/lib.arrow", LIBRARY),
        ("../private/lib.arrow", LIBRARY),
    ]);
    scratch.pseudo("run ../away/near.arrow").exits(0).prints("7\n");
    scratch.pseudo("run ../away/far.arrow").exits(3).says("import-failed").says("--allow-dir");
    scratch.pseudo("run --allow-dir ../private ../away/far.arrow").exits(0).prints("7\n");
}

#[test]
fn the_main_file_is_recognised_by_any_path() {
    let scratch = Scratch::with(&[("sub/a.arrow", "@import \"../sub/a.arrow\" to me")]);
    scratch.pseudo("run ./sub/a.arrow").exits(3).says("import-cycle").says("./sub/a.arrow:1:");
}
