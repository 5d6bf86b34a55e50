//! Bytecode as text.

use std::fmt::{self, Display, Formatter};

use super::Instruction;
use crate::image::Image;

impl Display for Instruction {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut words = vec![self.name().to_owned()];
        self.clone().each_operand(|operand| words.push(format!("{operand:?}")));
        f.write_str(&words.join(" "))
    }
}

impl Display for Image {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for routine in self.routines.values().filter(|routine| routine.end > 0) {
            writeln!(f, "{} ({} registers)", routine.name, routine.entry.frame_size)?;
            for at in routine.entry.start..routine.end {
                writeln!(f, "{at:>5}  {}", self.code.instructions[at as usize])?;
            }
        }
        Ok(())
    }
}
