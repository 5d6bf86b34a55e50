//! Puts any bytes through one reader. The mutation tests and the fuzz targets share this.

use pseudo_documents::{Archive, Format, extract};

use crate::build;

/// Bytes that are not a whole zip or PDF are taken as the inside of one, so as to get past checksums.
/// Gives whether they could be read.
pub(crate) fn document(format: Format, bytes: &[u8]) -> bool {
    let file = match format {
        _ if bytes.starts_with(b"PK") || bytes.starts_with(b"%PDF") => bytes.to_vec(),
        Format::Docx => build::docx(bytes),
        Format::Odt => build::odt(bytes),
        Format::Pdf => build::pdf_of(&[build::stream("/Subtype/Form", bytes)]),
        _ => bytes.to_vec(),
    };
    let Ok(extracted) = extract(format, &file) else { return false };
    let lines = extracted.text.matches('\n').count();
    assert!(!extracted.text.contains(['\r', '\0']));
    assert!(extracted.code_blocks.iter().all(|block| !block.is_empty() && block.end <= lines));
    assert!(extracted.code_blocks.is_sorted_by(|a, b| a.end <= b.start));
    true
}

pub(crate) fn archive(bytes: &[u8]) -> bool {
    let Ok(archive) = Archive::open(bytes.to_vec()) else { return false };
    for (index, entry) in archive.entries().iter().enumerate() {
        assert!(entry.path.split('/').all(|part| part != ".."));
        if let Ok(bytes) = archive.read(index) {
            assert!(entry.is_folder || bytes.len() as u64 == entry.size);
        }
    }
    true
}
