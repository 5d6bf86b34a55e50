//! The files that a program has open, known by name in any case.

mod encoding;
mod layout;
mod records;
mod text;

use std::io;

use pseudo_ir::FailureCause;
use pseudo_source::{Code, suggest, wording};
use records::RecordFile;
use text::{Reader, Writer};

use super::binding::invalid;
use crate::env::Env;
use crate::fault::{Failure, Fault, Outcome};
use crate::ops::{Form, Printer};
use crate::value::Value;
use crate::{FileMode, Host};

const MOST_OPEN: usize = 256;
const MOST_NAME_BYTES: usize = 4096;

/// How much is read at a time, and how much may wait to be written.
const BUFFER_BYTES: usize = 1 << 14;

#[derive(Default)]
pub(super) struct OpenFiles(Vec<OpenFile>);

/// A run that is abandoned part way still leaves what it wrote.
impl Drop for OpenFiles {
    fn drop(&mut self) {
        drop(self.flush());
    }
}

struct OpenFile {
    /// As it was opened.
    name: String,
    mode: FileMode,
    access: Access,
    /// Whether the host has been told of a guess at its encoding.
    guess_is_told: bool,
}

enum Access {
    Reader(Reader),
    Writer(Writer),
    Records(RecordFile),
}

/// What stops an operation on a file, before the file's name is put to it.
enum FileFault {
    Fault(Box<Fault>),
    System(io::Error),
    Unusable(layout::FormatError),
    /// The operation needs the file to be open for this.
    NeedsMode(FileMode),
}

type Attempt<T> = Result<T, FileFault>;

impl From<Box<Fault>> for FileFault {
    fn from(fault: Box<Fault>) -> FileFault {
        FileFault::Fault(fault)
    }
}

impl From<io::Error> for FileFault {
    fn from(error: io::Error) -> FileFault {
        FileFault::System(error)
    }
}

impl From<layout::FormatError> for FileFault {
    fn from(flaw: layout::FormatError) -> FileFault {
        FileFault::Unusable(flaw)
    }
}

fn purpose(mode: FileMode) -> &'static str {
    match mode {
        FileMode::Read => "reading",
        FileMode::Write => "writing",
        FileMode::Append => "appending",
        FileMode::Update => "random access",
    }
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", wording::brief(name))
}

impl FileFault {
    #[cold]
    fn with(self, name: &str, mode: FileMode) -> Box<Fault> {
        let (name, mode) = (quoted(name), purpose(mode));
        let failure = match self {
            FileFault::Fault(fault) => return fault,
            FileFault::System(error) => match error.kind() {
                io::ErrorKind::NotFound => Failure::new(
                    Code::FileNotFound,
                    format!("Cannot find {name} to open it for {mode}"),
                )
                .help("Check the spelling of its name, and which folder it is in."),
                io::ErrorKind::PermissionDenied if error.raw_os_error().is_none() => Failure::new(
                    Code::FileDenied,
                    format!("This program is not allowed to use {name}"),
                )
                .help("Use a file inside a folder that the program has been given."),
                _ => {
                    Failure::new(Code::FileError, format!("Cannot use {name} for {mode}: {error}"))
                }
            },
            FileFault::Unusable(flaw) => Failure::new(Code::DamagedFile, format!("{name} {flaw}"))
                .help("It has not been changed. Use another name, or move this file away."),
            FileFault::NeedsMode(needed) => {
                let needed = purpose(needed);
                Failure::new(
                    Code::WrongFileMode,
                    format!("{name} is open for {mode}, not for {needed}"),
                )
                .help(format!("Close it, and open it again for {needed}."))
            }
        };
        failure.into()
    }
}

impl OpenFiles {
    pub(super) fn owned_bytes(&self) -> usize {
        let bytes = |file: &OpenFile| match &file.access {
            Access::Records(records) => records.owned_bytes(),
            Access::Reader(reader) => reader.owned_bytes(),
            Access::Writer(_) => 0,
        };
        self.0.iter().map(bytes).sum()
    }

    /// Tries every file, and gives the first failure.
    pub(super) fn flush(&mut self) -> Outcome<()> {
        self.0.iter_mut().map(OpenFile::flush).fold(Ok(()), Result::and)
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|file| is_same_name(&file.name, name))
    }
}

fn is_same_name(one: &str, other: &str) -> bool {
    let plain = |character| if character == '\\' { '/' } else { character }.to_lowercase();
    one == other || one.chars().flat_map(plain).eq(other.chars().flat_map(plain))
}

impl OpenFile {
    fn report_guess(&mut self, host: &mut dyn Host) {
        let guess = match &self.access {
            Access::Reader(reader) => reader.guess(),
            Access::Writer(writer) => writer.guess(),
            Access::Records(_) => None,
        };
        if let Some(guess) = guess
            && !std::mem::replace(&mut self.guess_is_told, true)
        {
            host.guessed_encoding(&self.name, guess);
        }
    }

    fn flush(&mut self) -> Outcome<()> {
        let flushed = match &mut self.access {
            Access::Reader(_) => Ok(()),
            Access::Writer(writer) => writer.flush(),
            Access::Records(records) => records.flush(),
        };
        flushed.map_err(|error| FileFault::from(error).with(&self.name, self.mode))
    }
}

pub(super) fn open(env: &mut Env<'_>, name: Value, mode: FileMode) -> Outcome<()> {
    if env.text(name)?.len() > MOST_NAME_BYTES {
        let message = format!("{} is too long to be the name of a file", env.brief(name));
        return Failure::new(Code::FileError, message).into();
    }
    let name = env.owned_text(name)?;
    if let Some(position) = env.state.files.position(&name) {
        let message = format!(
            "{} is already open for {}",
            quoted(&name),
            purpose(env.state.files.0[position].mode)
        );
        return Failure::new(Code::FileAlreadyOpen, message)
            .help("Close it before opening it again.")
            .into();
    }
    if env.state.files.0.len() >= MOST_OPEN {
        let message = format!("A program cannot have more than {MOST_OPEN} files open at once");
        return Failure::new(Code::FileError, message)
            .help("Close each file when you have finished with it.")
            .into();
    }
    let access = gain_access(env, &name, mode).map_err(|trouble| trouble.with(&name, mode))?;
    env.state.files.0.push(OpenFile { name, mode, access, guess_is_told: false });
    Ok(())
}

fn gain_access(env: &mut Env<'_>, name: &str, mode: FileMode) -> Attempt<Access> {
    env.meter.poll(env.host)?;
    let file = env.host.open(name, mode)?;
    Ok(match mode {
        FileMode::Read => Access::Reader(Reader::new(file)),
        FileMode::Write => Access::Writer(Writer::new(file)),
        FileMode::Append => Access::Writer(Writer::appending(file)?),
        FileMode::Update => Access::Records(RecordFile::open(env, name, file)?),
    })
}

fn position_of(env: &Env<'_>, name: Value) -> Outcome<usize> {
    let name = env.text(name)?;
    env.state.files.position(&name).ok_or_else(|| {
        let failure =
            Failure::new(Code::FileNotOpen, format!("The file {} is not open", quoted(&name)));
        match suggest::closest(&name, env.state.files.0.iter().map(|file| &*file.name)) {
            Some(near) => {
                failure.help(format!("Did you mean {}, which is open?", quoted(near))).into()
            }
            None => env.advise(failure, FailureCause::FileNotOpen).into(),
        }
    })
}

fn with_file<T>(
    env: &mut Env<'_>,
    name: Value,
    job: impl FnOnce(&mut Env<'_>, &mut Access) -> Attempt<T>,
) -> Outcome<T> {
    let position = position_of(env, name)?;
    let mut files = std::mem::take(&mut env.state.files);
    let file = &mut files.0[position];
    let result = job(env, &mut file.access).map_err(|trouble| trouble.with(&file.name, file.mode));
    file.report_guess(env.host);
    env.state.files = files;
    result
}

impl Access {
    fn reader(&mut self) -> Attempt<&mut Reader> {
        let Access::Reader(reader) = self else { return Err(FileFault::NeedsMode(FileMode::Read)) };
        Ok(reader)
    }

    fn writer(&mut self) -> Attempt<&mut Writer> {
        let Access::Writer(writer) = self else {
            return Err(FileFault::NeedsMode(FileMode::Write));
        };
        Ok(writer)
    }

    fn records(&mut self) -> Attempt<&mut RecordFile> {
        let Access::Records(records) = self else {
            return Err(FileFault::NeedsMode(FileMode::Update));
        };
        Ok(records)
    }
}

pub(super) fn close(env: &mut Env<'_>, name: Value) -> Outcome<()> {
    let position = position_of(env, name)?;
    env.state.files.0.remove(position).flush()
}

pub(super) fn is_at_end(env: &mut Env<'_>, name: Value) -> Outcome<bool> {
    with_file(env, name, |env, access| Ok(access.reader()?.peek(env)?.is_none()))
}

pub(super) fn read_line(env: &mut Env<'_>, name: Value) -> Outcome<Value> {
    with_file(env, name, |env, access| access.reader()?.take_line(env))?.ok_or_else(|| {
        let message = format!("There are no more lines to read in {}", env.brief(name));
        env.advise(Failure::new(Code::EndOfFile, message), FailureCause::ReadPastEndOfFile).into()
    })
}

pub(super) fn write_line(env: &mut Env<'_>, name: Value, value: Value) -> Outcome<()> {
    with_file(env, name, |env, access| {
        let (writer, mut printer) = (access.writer()?, Printer::new(env));
        printer.value(env, value, Form::Plain)?;
        let written = printer.finish(env, |env, line| {
            env.meter.output(line.len() + 1)?;
            Ok(writer.write_line(line))
        });
        Ok(written??)
    })
}

pub(super) fn seek(env: &mut Env<'_>, name: Value, address: Value) -> Outcome<()> {
    with_file(env, name, |env, access| {
        let (records, address) = (access.records()?, env.integer(address)?);
        let negative =
            |_| invalid(format!("There is no address {address}")).help("Addresses run from 0 up.");
        records.address =
            address.try_into().map_err(|error| FileFault::Fault(negative(error).into()))?;
        Ok(())
    })
}

pub(super) fn get_record(env: &mut Env<'_>, name: Value, blank: Value) -> Outcome<Value> {
    with_file(env, name, |env, access| {
        let records = access.records()?;
        let record = match records.current() {
            Some(bytes) => encoding::decode(env, bytes, blank, records.address)?,
            None => blank,
        };
        records.move_on();
        Ok(record)
    })
}

pub(super) fn put_record(env: &mut Env<'_>, name: Value, record: Value) -> Outcome<()> {
    with_file(env, name, |env, access| {
        let records = access.records()?;
        let bytes = encoding::encode(env, record)?;
        records.put(env, bytes)
    })
}
