//! `pseudo lsp`: its life cycle, its regard for what an editor can do, and its work across files.

use serde_json::{Value, json};

use crate::editor::Editor;
use crate::scratch::Scratch;

struct Editing {
    editor: Editor,
    scratch: Scratch,
}

impl Editing {
    fn start(files: &[(&str, &str)], capabilities: Value) -> Editing {
        let scratch = Scratch::with(files);
        let mut it = Editing { editor: Editor::start(&scratch, "lsp --stdio"), scratch };
        it.ask("initialize", json!({ "capabilities": capabilities, "rootUri": it.uri("") }));
        it.tell("initialized", json!({}));
        it
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}/{name}", self.scratch.path("").canonicalize().unwrap().display())
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.editor.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    /// The result, or else the error.
    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.editor
            .send(json!({ "jsonrpc": "2.0", "id": "q", "method": method, "params": params }));
        let response = self.editor.wait_for(|it| it["id"] == "q");
        response.get("result").unwrap_or(&response["error"]).clone()
    }

    fn ask_at(
        &mut self,
        method: &str,
        name: &str,
        (line, character): (u32, u32),
        mut params: Value,
    ) -> Value {
        params["textDocument"] = json!({ "uri": self.uri(name) });
        params["position"] = json!({ "line": line, "character": character });
        self.ask(&format!("textDocument/{method}"), params)
    }

    fn open(&mut self, name: &str, text: &str) -> Vec<Value> {
        let item = json!({ "uri": self.uri(name), "languageId": "", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": item }));
        self.diagnostics(name)
    }

    fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let uri = self.uri(name);
        let news = self.editor.wait_for(|it| it["params"]["uri"] == uri);
        news["params"]["diagnostics"].as_array().unwrap().clone()
    }

    fn configure(&mut self, settings: Value) {
        self.tell(
            "workspace/didChangeConfiguration",
            json!({ "settings": { "pseudo": settings } }),
        );
    }
}

/// The line and column at which each of a list of things starts.
fn starts(list: &Value) -> Value {
    let starts =
        list.as_array().unwrap_or_else(|| panic!("{list}")).iter().map(|it| &it["range"]["start"]);
    starts.map(|it| json!([it["line"], it["character"]])).collect()
}

const AREA: &str = "FUNCTION Area(W : INTEGER, H : INTEGER) RETURNS INTEGER
IF W > 0 THEN
RETURN W * H
ELSE
RETURN 0
ENDIF
ENDFUNCTION
OUTPUT Area(LENGTH(\"a,b\"), 2)
";

#[test]
fn an_editor_that_claims_nothing_gets_the_plainest_forms() {
    let mut it = Editing::start(&[], json!({}));
    let problems = it.open("a [1].cie", &format!("{AREA}OUTPUT Aria(1, 2)"));
    assert_eq!(
        (&problems[0]["code"], problems[0].get("relatedInformation")),
        (&json!("unknown-function"), None)
    );
    assert_eq!(it.ask_at("hover", "a [1].cie", (7, 8), json!({}))["contents"]["kind"], "plaintext");
    let symbols = it.ask_at("documentSymbol", "a [1].cie", (0, 0), json!({}));
    assert_eq!(symbols[0]["location"]["uri"], it.uri("a [1].cie"));
    let params = json!({ "range": problems[0]["range"], "context": { "diagnostics": [] } });
    assert_eq!(it.ask_at("codeAction", "a [1].cie", (0, 0), params), Value::Null);
    assert_eq!(it.editor.passed, Vec::<Value>::new());
}

#[test]
fn signatures_folds_and_indentation() {
    let mut it = Editing::start(&[], json!({}));
    it.open("a.cie", AREA);
    let help = it.ask_at("signatureHelp", "a.cie", (7, 27), json!({}));
    assert_eq!(
        help["signatures"][0]["parameters"],
        json!([{ "label": "W : INTEGER" }, { "label": "H : INTEGER" }])
    );
    assert_eq!(help["activeParameter"], 1);
    let help = it.ask_at("signatureHelp", "a.cie", (7, 24), json!({}));
    assert!(help["signatures"][0]["label"].as_str().unwrap().starts_with("LENGTH("));
    assert_eq!(it.ask_at("signatureHelp", "a.cie", (7, 29), json!({})), Value::Null);
    assert_eq!(
        starts(&it.ask_at("documentHighlight", "a.cie", (1, 3), json!({}))),
        json!([[0, 14], [1, 3], [2, 7]])
    );

    let folds =
        [(0, 5), (1, 2), (3, 4)].map(|(start, end)| json!({ "startLine": start, "endLine": end }));
    assert_eq!(it.ask_at("foldingRange", "a.cie", (0, 0), json!({})), json!(folds));
    for (spaces, wanted) in
        [(true, "\n  ELSE\n    RETURN 0\n"), (false, "\n\tELSE\n\t\tRETURN 0\n")]
    {
        let options = json!({ "options": { "tabSize": 2, "insertSpaces": spaces } });
        let edits = it.ask_at("formatting", "a.cie", (0, 0), options);
        assert!(edits[0]["newText"].as_str().unwrap().contains(wanted), "{edits}");
    }

    it.open("b.cie", "IF TRUE THEN\n   OUTPUT 1\n   ELSE\n");
    let typed = json!({ "ch": "\n", "options": { "tabSize": 3, "insertSpaces": true } });
    let edits = it.ask_at("onTypeFormatting", "b.cie", (3, 0), typed);
    assert_eq!(starts(&edits), json!([[2, 0], [3, 0]]));
    assert_eq!([&edits[0]["newText"], &edits[1]["newText"]], ["", "   "]);
}

#[test]
fn a_name_is_followed_into_the_files_that_share_it() {
    let library = "def half(n: int) -> real:\n    return n / 2\n";
    let user = "@import \"../tools.arrow\" to tools\nprint(tools.half(3))\n";
    let files = [
        ("tools.arrow", library),
        ("a/main.arrow", ""),
        ("b/closed.arrow", user),
        ("own.arrow", library),
    ];
    let mut it = Editing::start(&files, json!({}));
    assert_eq!(it.open("a/main.arrow", user), Vec::<Value>::new());
    let changes =
        it.ask_at("rename", "a/main.arrow", (1, 13), json!({ "newName": "halve" }))["changes"]
            .take();
    assert_eq!(changes.as_object().unwrap().len(), 3);
    assert_eq!(starts(&changes[it.uri("tools.arrow")]), json!([[0, 4]]));
    assert_eq!(starts(&changes[it.uri("b/closed.arrow")]), json!([[1, 12]]));
    let uses = it.ask_at(
        "references",
        "a/main.arrow",
        (1, 13),
        json!({ "context": { "includeDeclaration": false } }),
    );
    assert_eq!(starts(&uses), json!([[1, 12], [1, 12]]));
    assert_eq!(
        it.ask_at("rename", "a/main.arrow", (1, 13), json!({ "newName": "def" }))["code"],
        -32803
    );

    it.scratch.write("tools.arrow", library.replace("half", "third"));
    it.tell(
        "workspace/didChangeWatchedFiles",
        json!({ "changes": [{ "uri": it.uri("tools.arrow"), "type": 2 }] }),
    );
    assert_eq!(it.diagnostics("a/main.arrow")[0]["code"], "unknown-member");
    let event = json!({ "added": [], "removed": [{ "uri": it.uri(""), "name": "" }] });
    it.tell("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    assert_eq!(it.diagnostics("a/main.arrow")[0]["code"], "import-failed");
}

#[test]
fn a_field_is_renamed_through_an_import_of_an_import() {
    let spot = "type Spot:\n    VARS:\n        across: int\n";
    let maker = "@import \"spot.arrow\" to lib\ndef origin() -> lib.Spot:\n    return lib.Spot()\n";
    let far = "@import \"maker.arrow\" to maker\nprint(maker.origin().across)\n";
    let files =
        [("spot.arrow", spot), ("maker.arrow", maker), ("far.arrow", far), ("far.pseudo", far)];
    let mut it = Editing::start(&files, json!({}));
    it.open("spot.arrow", spot);
    let edit = it.ask_at("rename", "spot.arrow", (2, 9), json!({ "newName": "column" }));
    for name in ["far.arrow", "far.pseudo"] {
        assert_eq!(starts(&edit["changes"][it.uri(name)]), json!([[1, 21]]), "{name}");
    }
}

#[test]
fn only_a_name_of_the_program_is_offered_for_renaming() {
    let mut it = Editing::start(&[], json!({}));
    it.open("a.cie", AREA);
    assert_eq!(
        it.ask_at("prepareRename", "a.cie", (7, 9), json!({})),
        json!({ "start": { "line": 7, "character": 7 }, "end": { "line": 7, "character": 11 } })
    );
    for (column, reason) in
        [(2, "no name here"), (14, "`LENGTH` is built in"), (20, "no name here")]
    {
        let refusal = it.ask_at("prepareRename", "a.cie", (7, column), json!({}));
        assert!(refusal["message"].as_str().unwrap().contains(reason), "{refusal}");
    }
}

#[test]
fn renaming_what_is_printed_brings_a_warning() {
    let mut it = Editing::start(&[], json!({}));
    it.open("a.cie", "TYPE Sky = (Wet, Dry)\nOUTPUT Wet");
    let edit = it.ask_at("rename", "a.cie", (1, 8), json!({ "newName": "Rainy" }));
    assert_eq!(starts(&edit["changes"][it.uri("a.cie")]), json!([[0, 12], [1, 7]]));
    it.editor.wait_for(|it| it["method"] == "window/showMessage");
}

#[test]
fn settings_apply_at_once() {
    let mut it = Editing::start(&[], json!({}));
    assert!(
        it.open("a.pseudo", "OUTPT \"hi\"")[0]["message"].as_str().unwrap().contains("not clear")
    );
    it.configure(json!({ "dialect": "cie" }));
    assert_eq!(it.diagnostics("a.pseudo")[0]["code"], "misspelt-keyword");

    assert_eq!(it.open("b.cie", "DECLARE D : DATE\nD <- 01/02/2020\nOUTPUT D").len(), 0);
    it.configure(json!({ "syllabus": "0478" }));
    assert_eq!(it.diagnostics("b.cie")[0]["severity"], 2);
    it.configure(json!({ "syllabus": "0478", "strict": true }));
    assert_eq!(it.diagnostics("b.cie")[0]["severity"], 1);
    let endless = "DECLARE N : INTEGER\nN <- 1\nWHILE N < 3 DO\n   OUTPUT N\nENDWHILE";
    assert_eq!(it.open("c.cie", endless)[0]["code"], "endless-loop");
    it.configure(json!({ "lints": false, "syllabus": "1066" }));
    assert_eq!(it.diagnostics("c.cie").len(), 0);
    it.editor.wait_for(|it| it["method"] == "window/showMessage");
}

#[test]
fn an_editor_that_can_is_asked_for_settings_and_to_watch_files() {
    let workspace =
        json!({ "configuration": true, "didChangeWatchedFiles": { "dynamicRegistration": true } });
    let mut it = Editing::start(&[], json!({ "workspace": workspace }));
    it.editor.wait_for(|it| it["method"] == "client/registerCapability");
    let asked = it.editor.wait_for(|it| it["method"] == "workspace/configuration");
    it.editor.send(json!({ "id": asked["id"], "result": [{ "strict": true }] }));
    assert_eq!(it.open("a.cie", "N = 1\nOUTPUT N")[0]["severity"], 1);
}

#[test]
fn malformed_messages_get_errors_and_nothing_follows_shutdown() {
    let mut it = Editing::start(&[], json!({}));
    for (message, code) in [("{", -32700), ("[]", -32600), (r#"{"id":1}"#, -32600)] {
        it.editor.send(message);
        it.editor.wait_for(|it| it["error"]["code"] == code);
    }
    let item =
        json!({ "uri": it.uri("a.cie"), "languageId": "", "version": 1, "text": AREA.repeat(50) });
    it.tell("textDocument/didOpen", json!({ "textDocument": item }));
    it.editor.send(json!({ "id": 9, "method": "shutdown" }));
    assert_eq!(it.editor.leave(), Some(0));
    assert_eq!(it.editor.passed.last().unwrap()["id"], 9);
}

#[test]
fn the_server_ends_with_the_editor() {
    let scratch = Scratch::with(&[]);
    let mut parent = Editor::start(&scratch, "lsp");
    let mut editor =
        Editor::start(&scratch, &format!("lsp --clientProcessId={}", parent.server.id()));
    editor.send(json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }));
    editor.wait_for(|it| it["id"] == 1);
    let _input = editor.server.stdin.take();
    parent.leave();
    assert_eq!(editor.leave(), Some(1));
}
