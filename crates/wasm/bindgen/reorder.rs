//! Puts a module's similar functions side by side, where gzip, which looks back only 32 KiB, can
//! find what they share.

use std::convert::Infallible;

use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{
    CodeSectionReader, FunctionBody, FunctionSectionReader, Parser, Payload, TypeRef,
};

pub(crate) fn reorder(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let (mut imported, mut shapes) = (0, Vec::new());
    for payload in Parser::new(0).parse_all(bytes) {
        match payload? {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    imported += usize::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::CodeSectionEntry(body) => shapes.push(opcodes(bytes, &body)?),
            _ => {}
        }
    }
    let mut order = Vec::from_iter(0..shapes.len());
    order.sort_by_key(|&function| &shapes[function]);
    let mut indexes = Vec::from_iter(0..(imported + order.len()) as u32);
    for (position, &function) in order.iter().enumerate() {
        indexes[imported + function] = (imported + position) as u32;
    }
    let mut module = Module::new();
    Reordering { order, indexes }.parse_core_module(&mut module, Parser::new(0), bytes)?;
    Ok(module.finish())
}

/// A function's instructions, without their operands.
fn opcodes(bytes: &[u8], body: &FunctionBody<'_>) -> Result<Vec<u8>, Error> {
    let operators = body.get_operators_reader()?.into_iter_with_offsets();
    operators.map(|operator| Ok(bytes[operator?.1])).collect()
}

struct Reordering {
    /// The defined functions by their old positions, in their new order.
    order: Vec<usize>,
    /// The new index of each function, imported or defined.
    indexes: Vec<u32>,
}

impl Reencode for Reordering {
    type Error = Infallible;

    fn function_index(&mut self, function: u32) -> Result<u32, Error> {
        Ok(self.indexes[function as usize])
    }

    fn parse_function_section(
        &mut self,
        functions: &mut FunctionSection,
        section: FunctionSectionReader<'_>,
    ) -> Result<(), Error> {
        let types = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        self.order.iter().for_each(|&function| _ = functions.function(types[function]));
        Ok(())
    }

    fn parse_code_section(
        &mut self,
        code: &mut CodeSection,
        section: CodeSectionReader<'_>,
    ) -> Result<(), Error> {
        let bodies = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        let mut order = self.order.clone().into_iter();
        order.try_for_each(|function| self.parse_function_body(code, bodies[function].clone()))
    }
}
