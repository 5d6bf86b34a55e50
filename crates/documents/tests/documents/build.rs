//! Wraps markup or drawing instructions as a whole file. The fuzz targets use this too.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

pub(crate) fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        // Stored bytes can be found and changed by a test, and are quick to write.
        let is_large = bytes.len() > 1 << 20;
        let method = if is_large { CompressionMethod::Deflated } else { CompressionMethod::Stored };
        zip.start_file(*name, SimpleFileOptions::default().compression_method(method)).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// The parts are the body, the styles and the lists, with a zero byte between them.
pub(crate) fn docx(parts: &[u8]) -> Vec<u8> {
    package(&["word/document.xml", "word/styles.xml", "word/numbering.xml"], parts)
}

/// The parts are the content and the styles, with a zero byte between them.
pub(crate) fn odt(parts: &[u8]) -> Vec<u8> {
    package(&["content.xml", "styles.xml"], parts)
}

fn package(names: &[&str], parts: &[u8]) -> Vec<u8> {
    zip(&names.iter().copied().zip(parts.split(|&byte| byte == 0)).collect::<Vec<_>>())
}

/// Objects are numbered from 1, and the first is the catalogue.
pub(crate) fn pdf(objects: &[Vec<u8>]) -> Vec<u8> {
    let mut file = b"%PDF-1.5\n".to_vec();
    let size = objects.len() + 1;
    let mut table = format!("xref\n0 {size}\n0000000000 65535 f \n");
    for (object, number) in objects.iter().zip(1..) {
        table += &format!("{:010} 00000 n \n", file.len());
        file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    table += &format!("trailer\n<</Root 1 0 R/Size {size}>>\nstartxref\n{}\n%%EOF\n", file.len());
    [file, table.into()].concat()
}

pub(crate) fn stream(entries: &str, data: &[u8]) -> Vec<u8> {
    [format!("<<{entries}/Length {}>>stream\n", data.len()).as_bytes(), data, b"\nendstream"]
        .concat()
}

/// A page 600 points wide for each stream. They can use Courier as `/C`, a font with named glyphs
/// as `/N`, one that tells nothing as `/U`, a picture as `/Picture`, and the first stream as `/Form`.
pub(crate) fn pdf_of(streams: &[Vec<u8>]) -> Vec<u8> {
    let kids: String = (0..streams.len()).map(|page| format!("{} 0 R ", 5 + 2 * page)).collect();
    let tree = format!(
        "<</Type/Pages/Kids[{kids}]/MediaBox[0 0 600 800]/Resources<</Font<<\
         /C<</Subtype/Type1/BaseFont/Courier/Encoding/WinAnsiEncoding>>\
         /N<</Subtype/Type1/Encoding<</Differences[65/arrowleft/fi/uni2260/g17]>>>>\
         /U<</Subtype/Type0/Encoding/Identity-H/DescendantFonts[<</W[1[500]2 9 600]>>]>>\
         >>/XObject<</Picture 3 0 R/Form 4 0 R>>>>>>"
    );
    let catalogue = b"<</Type/Catalog/Pages 2 0 R>>".to_vec();
    let mut objects = vec![catalogue, tree.into(), stream("/Subtype/Image", b"0")];
    for content in streams {
        let page = format!("<</Type/Page/Parent 2 0 R/Contents {} 0 R>>", objects.len() + 1);
        objects.extend([content.clone(), page.into()]);
    }
    pdf(&objects)
}
