//! Prints the text of each document that is named, and of each document in a zip.

use pseudo_documents::{Archive, Format, Refusal, extract, is_archive, unsupported};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for name in std::env::args().skip(1) {
        let bytes = std::fs::read(&name)?;
        if is_archive(&name, &bytes) {
            let archive = Archive::open(bytes)?;
            for (index, entry) in archive.entries().iter().enumerate() {
                show(&entry.path, archive.read(index));
            }
        } else {
            show(&name, Ok(bytes));
        }
    }
    Ok(())
}

fn show(name: &str, bytes: Result<Vec<u8>, Refusal>) {
    let extracted = bytes.and_then(|bytes| match Format::of(name, &bytes) {
        Some(format) => extract(format, &bytes).map(Some),
        None => unsupported(name, &bytes).map_or(Ok(None), Err),
    });
    match extracted {
        Ok(Some(it)) => print!("== {name}, with code at {:?}\n{}", it.code_blocks, it.text),
        Ok(None) => {}
        Err(refusal) => println!("== {name}: {refusal}"),
    }
}
