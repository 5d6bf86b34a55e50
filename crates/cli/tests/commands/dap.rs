//! `pseudo dap`, driven as an editor drives it.

use serde_json::{Value, json};

use crate::editor::Editor;
use crate::scratch::Scratch;

struct Debugging {
    editor: Editor,
    scratch: Scratch,
}

impl Debugging {
    /// The first file is the program.
    fn launch(files: &[(&str, &str)], mut arguments: Value) -> (Debugging, Value) {
        let scratch = Scratch::with(files);
        let mut it = Debugging { editor: Editor::start(&scratch, "dap"), scratch };
        assert_eq!(
            it.ask("initialize", json!({ "adapterID": "pseudo" }))["supportsStepBack"],
            true
        );
        arguments["program"] = json!(it.scratch.path(files[0].0));
        let response = it.request("launch", arguments);
        (it, response)
    }

    fn until(name: &str, text: &str, line: u32) -> Debugging {
        let (mut it, _) = Debugging::launch(&[(name, text)], json!({}));
        it.break_at(name, &[line]);
        assert_eq!(it.go("configurationDone"), format!("breakpoint {line}"));
        it
    }

    fn request(&mut self, command: &str, arguments: Value) -> Value {
        let request =
            json!({ "seq": 1, "type": "request", "command": command, "arguments": arguments });
        self.editor.send(request);
        self.editor.wait_for(|it| it["command"] == command)
    }

    #[track_caller]
    fn ask(&mut self, command: &str, arguments: Value) -> Value {
        let mut response = self.request(command, arguments);
        assert_eq!(response["success"], true, "{response}");
        response["body"].take()
    }

    fn break_at(&mut self, name: &str, lines: &[u32]) -> Value {
        let breakpoints: Value = lines.iter().map(|line| json!({ "line": line })).collect();
        let source = json!({ "path": self.scratch.path(name) });
        let body =
            self.ask("setBreakpoints", json!({ "source": source, "breakpoints": breakpoints }));
        body["breakpoints"].as_array().unwrap().iter().map(|it| it["line"].clone()).collect()
    }

    fn go(&mut self, command: &str) -> String {
        self.ask(command, json!({ "threadId": 1 }));
        self.rest()
    }

    fn type_in(&mut self, line: &str) -> String {
        self.ask("evaluate", json!({ "expression": line, "context": "repl" }));
        self.rest()
    }

    /// Why and where the run stops, or how it ends.
    fn rest(&mut self) -> String {
        let event = self.editor.wait_for(|it| it["event"] == "stopped" || it["event"] == "exited");
        match event["body"]["reason"].as_str() {
            Some(reason) => format!("{reason} {}", self.stack()[0]["line"]),
            None => format!("exit {}", event["body"]["exitCode"]),
        }
    }

    fn stack(&mut self) -> Value {
        self.ask("stackTrace", json!({ "threadId": 1 }))["stackFrames"].take()
    }

    fn watch(&mut self, text: &str) -> String {
        let response = self.request("evaluate", json!({ "expression": text, "context": "watch" }));
        response["body"]["result"].as_str().or(response["message"].as_str()).unwrap().into()
    }

    fn list(&mut self, arguments: Value) -> Vec<String> {
        let variables = self.ask("variables", arguments)["variables"].take();
        let show = |it: &Value| {
            format!("{} = {}", it["name"].as_str().unwrap(), it["value"].as_str().unwrap())
        };
        variables.as_array().unwrap().iter().map(show).collect()
    }

    fn parts(&mut self, text: &str, start: u32, count: u32) -> Vec<String> {
        let whole =
            self.ask("evaluate", json!({ "expression": text }))["variablesReference"].take();
        self.list(json!({ "variablesReference": whole, "start": start, "count": count }))
    }

    fn console(&self, category: &str) -> String {
        let bodies = self.editor.passed.iter().map(|it| &it["body"]);
        bodies
            .filter(|it| it["category"] == category)
            .filter_map(|it| it["output"].as_str())
            .collect()
    }
}

const SQUARES: &str = "FUNCTION Square(N : INTEGER) RETURNS INTEGER
   RETURN N * N
ENDFUNCTION
DECLARE I : INTEGER
// Three of them
FOR I <- 1 TO 3
   OUTPUT Square(I + 1)
NEXT I
";

#[test]
fn steps_go_into_calls_and_back() {
    let mut it = Debugging::until("a.cie", SQUARES, 7);
    assert_eq!(it.go("stepIn"), "step 2");
    assert_eq!((it.watch("n"), it.watch("I")), ("2".into(), "1".into()));
    assert_eq!(it.go("stepOut"), "step 2");
    let stack = it.stack();
    assert_eq!((&stack[0]["name"], &stack[1]["line"]), (&json!("Square (returning)"), &json!(7)));
    let scopes = it.ask("scopes", json!({ "frameId": stack[0]["id"] }));
    assert_eq!(it.list(scopes["scopes"][0].clone()), ["return value = 4", "N = 2"]);
    assert_eq!(it.go("continue"), "breakpoint 7");
    assert_eq!(it.go("continue"), "breakpoint 7");
    assert_eq!(it.go("reverseContinue"), "breakpoint 7");
    assert_eq!(it.watch("I"), "2");
    assert_eq!(it.go("stepBack"), "step 6");
    assert_eq!(it.console("stdout"), "4\n9\n");
    assert!(it.console("console").contains("Gone back"));
    assert_eq!(it.break_at("a.cie", &[]), json!([]));
    assert_eq!(it.go("continue"), "exit 0");
    assert_eq!(it.console("stdout"), "4\n9\n9\n16\n");
}

#[test]
fn a_breakpoint_moves_to_a_line_that_runs() {
    let files = [("a.cie", SQUARES), ("other.cie", "OUTPUT 1")];
    let (mut it, _) = Debugging::launch(&files, json!({}));
    assert_eq!(it.break_at("a.cie", &[5, 0, u32::MAX]).as_array().unwrap()[0], 6);
    assert_eq!(it.break_at("other.cie", &[1]), json!([null]));
}

#[test]
fn a_given_file_and_a_call_can_be_debugged() {
    let given = "FUNCTION Twice(N : INTEGER) RETURNS INTEGER\n   RETURN 2 * N\nENDFUNCTION";
    let answer =
        "FUNCTION Four(N : INTEGER) RETURNS INTEGER\n   RETURN Twice(Twice(N))\nENDFUNCTION";
    let arguments = json!({ "given": ["lib/given.cie"], "call": ["Four(3)"], "syllabus": "9618" });
    let (mut it, _) = Debugging::launch(&[("a.cie", answer), ("lib/given.cie", given)], arguments);
    it.break_at("lib/given.cie", &[2]);
    assert_eq!(it.go("configurationDone"), "breakpoint 2");
    assert_eq!(it.stack()[0]["source"]["name"], "given.cie");
    it.break_at("lib/given.cie", &[]);
    assert_eq!(it.go("continue"), "exit 0");
    assert_eq!(it.console("stdout"), "12\n");
}

#[test]
fn a_breakpoint_holds_in_an_imported_file() {
    let main = "@import \"lib/tools.arrow\" to tools\nprint(tools.twice(4))\n";
    let tools = "def twice(n: int) -> int:\n    return 2 * n\n";
    let (mut it, _) =
        Debugging::launch(&[("a.arrow", main), ("lib/tools.arrow", tools)], json!({}));
    assert_eq!(it.break_at("lib/tools.arrow", &[2]), json!([2]));
    assert_eq!(it.go("configurationDone"), "breakpoint 2");
    let stack = it.stack();
    assert_eq!([0, 1].map(|at| &stack[at]["source"]["name"]), ["tools.arrow", "a.arrow"]);
    assert_eq!(it.watch("n"), "4");
    assert_eq!(it.go("continue"), "exit 0");
    assert_eq!(it.console("stdout"), "8\n");
}

#[test]
fn records_pointers_and_long_arrays_open() {
    let text = "TYPE Pupil\n   DECLARE Mark : INTEGER\nENDTYPE\nTYPE Link = ^INTEGER
DECLARE Form : ARRAY[1:2] OF Pupil\nDECLARE Long : ARRAY[1:5000] OF INTEGER
DECLARE Grid : ARRAY[1:2, 1:90] OF INTEGER\nDECLARE I : INTEGER\nDECLARE P : Link
FOR I <- 1 TO 5000\n   Long[I] <- 2 * I\nNEXT I
I <- 1\nForm[2].Mark <- 70\nGrid[2, 80] <- 5\nP <- ^I\nOUTPUT P^\nOUTPUT I";
    let mut it = Debugging::until("a.cie", text, 18);
    assert_eq!(it.parts("Long", 4000, 2), ["[4001] = 8002", "[4002] = 8004"]);
    assert_eq!(it.parts("Grid", 169, 1), ["[2, 80] = 5"]);
    assert_eq!(it.parts("form[I + 1]", 0, 0), ["Mark = 70"]);
    assert_eq!(it.parts("P", 0, 0), ["^ = 1"]);
    assert_eq!(it.watch("Long[Form[2].mark - P^]"), "138");
    assert_eq!(it.watch("Long[0]"), "there is no element `0`");
    assert!(it.watch("I * 2").starts_with("only a variable"));
    assert!(it.watch(&"Long[".repeat(9999)).starts_with("only a variable"));
}

#[test]
fn a_method_sees_its_fields_and_a_reference_its_argument() {
    let text =
        "CLASS Tally\n   PRIVATE Count : INTEGER\n   PUBLIC PROCEDURE NEW()\n      Count <- 4
   ENDPROCEDURE\n   PUBLIC PROCEDURE Add(BYREF N : INTEGER)\n      N <- N + Count\n   ENDPROCEDURE
ENDCLASS\nDECLARE T : Tally\nDECLARE X : INTEGER\nX <- 3\nT <- NEW Tally()\nT.Add(X)";
    let mut it = Debugging::until("a.cie", text, 7);
    assert_eq!([it.watch("Count"), it.watch("N"), it.watch("T.Count")], ["4", "3", "4"]);
}

#[test]
fn input_is_prepared_and_then_typed() {
    let text = "DECLARE A, B, C : STRING\nINPUT A\nINPUT B\nINPUT C\nOUTPUT A, B, C, \"!\"";
    let (mut it, _) =
        Debugging::launch(&[("a.cie", text)], json!({ "input": ["x"], "stopOnEntry": true }));
    assert!(it.go("configurationDone").starts_with("entry"));
    assert_eq!(it.go("continue"), "input 3");
    assert!(it.console("console").contains("waiting for input"));
    assert_eq!(it.watch("A"), "\"x\"");
    assert_eq!(it.type_in("A"), "input 4");
    assert_eq!(it.type_in("<empty>"), "exit 0");
    assert_eq!(it.console("stdout"), "xA!\n");
    let console = it.console("console");
    assert!(console.starts_with("x\n") && !console.contains("\nA\n"), "{console}");
}

#[test]
fn a_run_that_is_not_debugged_asks_for_input_too() {
    let text = "DECLARE A : STRING\nINPUT A\nOUTPUT A";
    let (mut it, _) = Debugging::launch(&[("a.cie", text)], json!({ "noDebug": true }));
    it.ask("configurationDone", json!({}));
    it.editor.wait_for(|it| it["body"]["data"] == "input");
    assert_eq!(it.type_in("x"), "exit 0");
    assert_eq!(it.console("stdout"), "x\n");
}

#[test]
fn steps_back_in_a_row_get_one_note() {
    let mut it = Debugging::until("a.cie", "OUTPUT 1\nOUTPUT 2\nOUTPUT 3", 3);
    for (commands, notes) in [(["stepBack", "stepBack"], 1), (["next", "stepBack"], 2)] {
        commands.into_iter().for_each(|command| _ = it.go(command));
        assert_eq!(it.console("console").matches("Gone back").count(), notes);
    }
}

#[test]
fn errors_are_shown_where_they_happen() {
    let (it, response) = Debugging::launch(&[("a.cie", "OUTPUT 1\nOUTPUT Totl")], json!({}));
    assert_eq!(response["success"], false);
    assert_eq!(it.editor.passed[0]["body"]["line"], 2);
    assert_eq!(response["body"]["error"]["showUser"], false);

    let text =
        "PROCEDURE Share(N : INTEGER)\n   OUTPUT 1\n   OUTPUT 6 DIV N\nENDPROCEDURE\nCALL Share(0)";
    let (mut it, _) = Debugging::launch(&[("a.cie", text)], json!({}));
    assert_eq!(it.go("configurationDone"), "exception 3");
    assert_eq!(it.ask("exceptionInfo", json!({}))["exceptionId"], "division-by-zero");
    assert_eq!(it.watch("N"), "0");
    assert_eq!(it.go("stepBack"), "step 3");
    assert_eq!(it.go("next"), "exception 3");
    assert_eq!(it.go("continue"), "exit 1");

    let (mut it, _) = Debugging::launch(&[("a.cie", text)], json!({ "noDebug": true }));
    it.break_at("a.cie", &[2]);
    assert_eq!(it.go("configurationDone"), "exit 1");
    assert!(it.console("stderr").contains("division-by-zero"));
}

#[test]
fn an_endless_loop_pauses_and_its_file_is_kept() {
    let text =
        "OPENFILE \"log.txt\" FOR APPEND\nWRITEFILE \"log.txt\", \"new\"\nWHILE TRUE\nENDWHILE";
    for ending in [Some("terminate"), Some("disconnect"), None] {
        let (mut it, _) = Debugging::launch(&[("a.cie", text), ("log.txt", "old\n")], json!({}));
        it.break_at("a.cie", &[3]);
        assert_eq!(it.go("configurationDone"), "breakpoint 3");
        it.break_at("a.cie", &[]);
        it.ask("continue", json!({}));
        assert_eq!(it.go("pause"), "pause 3");
        it.ask("continue", json!({}));
        ending.map(|command| it.ask(command, json!({})));
        assert_eq!(it.editor.leave(), Some(0));
        assert_eq!(it.scratch.read("log.txt"), "old\nnew\n");
    }
}

#[test]
fn files_stay_in_the_working_folder() {
    for path in ["../out.txt", "missing/out.txt"] {
        let text = format!("OPENFILE \"{path}\" FOR WRITE\nCLOSEFILE \"{path}\"");
        let (mut it, _) = Debugging::launch(&[("a.cie", &text)], json!({}));
        assert_eq!(it.go("configurationDone"), "exception 1");
        it.editor.leave();
        assert!(!it.scratch.path(path).exists());
    }
}

#[test]
fn malformed_requests_are_refused() {
    let (_, response) = Debugging::launch(&[("a.cie", SQUARES)], json!({ "dialect": "basic" }));
    assert!(response["message"].as_str().unwrap().contains("basic"));
    let mut it = Debugging::until("a.cie", SQUARES, 7);
    for message in ["{", "[]", r#"{"command":7}"#] {
        it.editor.send(message);
        it.editor.wait_for(|it| it["success"] == false);
    }
    it.editor.send_bytes("Content-Length: many\r\n\r\n");
    it.editor.wait_for(|it| it["success"] == false);
    let wrong = json!({ "frameId": 99, "variablesReference": 0, "expression": "I", "source": 1 });
    for command in ["scopes", "variables", "evaluate", "setBreakpoints", "launch", "goto"] {
        assert_eq!(it.request(command, wrong.clone())["success"], false, "{command}");
    }
    assert_eq!(it.watch("I"), "1");
    it.editor.send_bytes("Content-Length: 99999999999999999\r\n\r\n");
    assert_eq!(it.editor.leave(), Some(0));
}
