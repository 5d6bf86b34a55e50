//! Text files: Python's own file objects where they will do, and otherwise helpers that find a file
//! by its name.

use pseudo_ir::{Expr, Intrinsic};

use super::Translator;
use crate::syntax::{Py, string};

impl<'a> Translator<'a> {
    /// The translation, if the intrinsic is an operation on a text file.
    pub(super) fn file_operation(
        &mut self,
        whole: &Expr,
        intrinsic: Intrinsic,
        values: &[&'a Expr],
    ) -> Option<Py> {
        match self.handle(whole) {
            Some(file) => self.on_file_object(file, intrinsic, values),
            None => self.on_named_file(intrinsic, values),
        }
    }

    /// The variable that holds the file which an expression opens or uses.
    fn handle(&mut self, operation: &Expr) -> Option<Py> {
        let wanted = self.facts.file_handles.get(&operation.id)?;
        let name = self.handles.entry(wanted).or_insert_with(|| self.names.fresh(wanted));
        Some(Py::atom(name.as_str()))
    }

    fn on_file_object(
        &mut self,
        file: Py,
        intrinsic: Intrinsic,
        values: &[&'a Expr],
    ) -> Option<Py> {
        use Intrinsic::*;
        let quote = self.quote;
        let encoding = |name| Py::named("encoding", string(name, quote));
        let opened = match (intrinsic, values) {
            (OpenToRead, &[name]) => {
                Py::call("open", [self.expression(name), encoding("utf-8-sig")])
            }
            (OpenToWrite, &[name]) => {
                Py::call("open", [self.expression(name), string("w", quote), encoding("utf-8")])
            }
            (OpenToAppend, &[name]) => {
                let name = self.expression(name);
                self.call_helper("open_to_append", [name])
            }
            (ReadFileLine, _) => {
                return Some(Py::call(file.dot("readline().rstrip"), [string("\n", quote)]));
            }
            (WriteFileLine, &[_, value]) => {
                return Some(Py::call("print", [self.printable(value), Py::named("file", file)]));
            }
            (AtEndOfFile, _) => return Some(self.call_helper("end_of_file", [file])),
            (CloseFile, _) => return Some(file.dot("close()")),
            _ => return None,
        };
        // A file that is held so is opened only by a whole statement.
        Some(Py::atom(format!("{file} = {opened}")))
    }

    fn on_named_file(&mut self, intrinsic: Intrinsic, values: &[&'a Expr]) -> Option<Py> {
        use Intrinsic::*;
        let (name, mode) = match (intrinsic, values) {
            (OpenToRead, &[name]) => (name, "r"),
            (OpenToWrite, &[name]) => (name, "w"),
            (OpenToAppend, &[name]) => (name, "a"),
            (WriteFileLine, &[name, value]) => {
                let parts = [self.expression(name), self.printable(value)];
                return Some(self.call_helper("write_line", parts));
            }
            _ => return None,
        };
        self.needs.features.extend((intrinsic == OpenToAppend).then_some("appends"));
        let parts = [self.expression(name), string(mode, self.quote)];
        Some(self.call_helper("open_file", parts))
    }
}
