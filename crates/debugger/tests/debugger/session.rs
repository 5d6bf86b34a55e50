//! Helpers that drive a debugger, and put what it shows into words.

use pseudo::{Compiler, Dialect};
use pseudo_debugger::{Access, Cell, Content, Debugger, Extent, Id, Move, Setting, Snapshot, Stop};

pub(crate) const EXTENT: Extent = Extent { calls: 20, parts: 100, cells: 2000 };

pub(crate) struct Session(pub(crate) Debugger);

impl Session {
    pub(crate) fn new(dialect: Dialect, text: &str) -> Session {
        Session::with(dialect, text, Setting::default())
    }

    pub(crate) fn with(dialect: Dialect, text: &str, setting: Setting) -> Session {
        let program = Compiler::new(dialect).compile("main", text).unwrap();
        Session(Debugger::new(program, setting, Box::new(())))
    }

    /// Makes a move, and says where it ends.
    pub(crate) fn go(&mut self, how: Move) -> String {
        self.0.start(how);
        self.finish_move()
    }

    pub(crate) fn finish_move(&mut self) -> String {
        while !self.0.run(7) {}
        match *self.0.stop() {
            Stop::Start => "start".into(),
            Stop::Statement(span) => self.0.location(span).line().to_string(),
            Stop::Return(span) => {
                let snapshot = self.snapshot();
                let result = snapshot.frames.last().unwrap().result;
                let value = result.map(|cell| describe(&snapshot, cell)).unwrap_or_default();
                format!("{} returns {value}", self.0.location(span).line()).trim_end().into()
            }
            Stop::Input => "input".into(),
            Stop::Ended(ref outcome) => outcome.diagnostic().map_or("end", |it| it.code()).into(),
        }
    }

    pub(crate) fn repeat(&mut self, how: Move, times: usize) -> Vec<String> {
        (0..times).map(|_| self.go(how)).collect()
    }

    pub(crate) fn run_to(&mut self, line: usize) -> &mut Session {
        self.0.set_breakpoints("main", &[line]);
        assert_eq!(self.go(Move::Continue), line.to_string());
        self.0.set_breakpoints("main", &[]);
        self
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        self.0.snapshot(EXTENT)
    }

    /// Those of the innermost frame.
    pub(crate) fn variables(&self) -> Vec<String> {
        let snapshot = self.snapshot();
        let named = |&cell| format!("{} = {}", snapshot.path(cell), describe(&snapshot, cell));
        snapshot.frames.last().unwrap().variables.iter().map(named).collect()
    }

    pub(crate) fn value(&self, path: &str) -> String {
        let snapshot = self.snapshot();
        let cell = snapshot.cells.ids().find(|&cell| snapshot.path(cell) == path);
        describe(&snapshot, cell.unwrap_or_else(|| panic!("no cell is {path}")))
    }

    pub(crate) fn used(&self, access: Access) -> Vec<String> {
        let snapshot = self.snapshot();
        let cells = snapshot.cells.iter().filter(|(_, cell)| cell.access == Some(access));
        cells.map(|(cell, _)| snapshot.path(cell)).collect()
    }

    pub(crate) fn console(&mut self) -> String {
        self.0.take_console().chunks.into_iter().map(|(_, text)| text).collect()
    }
}

fn describe(snapshot: &Snapshot, cell: Id<Cell>) -> String {
    match &snapshot.cells[cell].content {
        Content::Unset => "unset".into(),
        Content::Initial(text) => format!("initial {text}"),
        Content::Scalar(text) => text.clone(),
        Content::Null(_) => "null".into(),
        Content::Object(id) => format!("{} #{}", snapshot.objects[*id].type_name, id.index()),
        Content::Pointer(target) => format!("pointer to {}", snapshot.path(*target)),
        Content::Alias(target) => format!("alias of {}", snapshot.path(*target)),
    }
}
