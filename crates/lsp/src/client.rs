//! The editor: what it has said that it can do, and whether it is still there.

use serde_json::Value;

/// The protocol's first version had this many kinds of symbol, and of completion.
const FIRST_KINDS: u64 = 18;

#[derive(Default)]
pub(crate) struct Client {
    pub(crate) capabilities: Value,
    process: Option<u32>,
}

impl Client {
    /// A capability by its path, such as `workspace/configuration`. It is null if it is absent.
    pub(crate) fn capability(&self, path: &str) -> &Value {
        path.split('/').fold(&self.capabilities, |object, key| &object[key])
    }

    pub(crate) fn can(&self, path: &str) -> bool {
        !matches!(self.capability(path), Value::Null | Value::Bool(false))
    }

    /// Whether it can take a kind of symbol or completion. One that lists its kinds must take any.
    pub(crate) fn knows(&self, path: &str, kind: Value) -> bool {
        self.can(&format!("{path}/valueSet")) || kind.as_u64() <= Some(FIRST_KINDS)
    }

    /// A process that cannot be seen now may be outside the server's container, so is not watched.
    pub(crate) fn watch(&mut self, process: Option<u32>) {
        self.process = self.process.or(process.filter(|&id| is_alive(id)));
    }

    pub(crate) fn has_died(&self) -> bool {
        self.process.is_some_and(|id| !is_alive(id))
    }
}

#[cfg(unix)]
fn is_alive(id: u32) -> bool {
    use nix::{errno::Errno, sys::signal::kill, unistd::Pid};
    i32::try_from(id).is_ok_and(|id| id > 0 && kill(Pid::from_raw(id), None) != Err(Errno::ESRCH))
}

/// Elsewhere, only the end of its input tells the server that the editor has gone.
#[cfg(not(unix))]
fn is_alive(_id: u32) -> bool {
    true
}
