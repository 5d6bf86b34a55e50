//! Files are Python's file objects, unless only the run can tell which file a name means.

use pseudo::Dialect;

use crate::corners::{check, python};

const WRITE: &str =
    "OPENFILE \"Log.txt\" FOR WRITE\nWRITEFILE \"Log.txt\", \"a\"\nCLOSEFILE \"Log.txt\"\n";

#[test]
fn a_file_that_is_opened_used_and_closed_in_one_place_needs_no_helper() {
    let expected = "log_file = open(\"Log.txt\", \"w\", encoding=\"utf-8\")\n\
        print(\"a\", file=log_file)\nlog_file.close()\n";
    assert_eq!(python(Dialect::CIE, WRITE), expected);
}

#[test]
fn each_name_finds_its_own_file() {
    let read = "OPENFILE \"Log.txt\" FOR READ\nWHILE NOT EOF(\"Log.txt\")\n\
        READFILE \"Log.txt\", L\nOUTPUT L\nENDWHILE\nCLOSEFILE \"Log.txt\"";
    let same_stem = "log_file ← \"b\"\nOPENFILE \"Log.txt\" FOR APPEND\nOPENFILE \"Log.bak\" FOR WRITE\n\
        WRITEFILE \"Log.txt\", log_file\nWRITEFILE \"Log.bak\", \"c\"\nCLOSEFILE \"Log.txt\"\n";
    let renamed = "N ← \"Log.txt\"\nOPENFILE N FOR APPEND\nN ← \"x\"\nOPENFILE N FOR WRITE\n\
        N ← \"Log.txt\"\nWRITEFILE N, \"b\"\nCLOSEFILE N\n";
    let in_a_routine = "PROCEDURE Note()\nWRITEFILE \"Log.txt\", \"b\"\nENDPROCEDURE\n\
        OPENFILE \"Log.txt\" FOR APPEND\nCALL Note()\nCLOSEFILE \"Log.txt\"\n";
    let reopened = "OPENFILE \"Log.txt\" FOR READ\nIF TRUE THEN\nCLOSEFILE \"Log.txt\"\n\
        N ← \"Log.txt\"\nOPENFILE N FOR APPEND\nENDIF\nWRITEFILE \"Log.txt\", \"b\"\n\
        CLOSEFILE \"Log.txt\"\n";
    let programs =
        [same_stem, renamed, in_a_routine, reopened].map(|it| format!("{WRITE}{it}{read}"));
    check(&programs.each_ref().map(|source| (Dialect::CIE, &**source, "a\nb\n")));
}
