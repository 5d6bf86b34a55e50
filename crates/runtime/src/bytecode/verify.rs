//! The checks that let the VM's fast loop trust its code.

use super::Instruction;
use crate::image::{Image, Routine};

/// Checks that, entered with its frame on the stack, a routine reaches no register outside the
/// frame, no global that does not exist, and no instruction but its own and the entries of others.
pub(crate) fn verify(image: &Image, routine: &Routine) -> Result<(), String> {
    let extent = routine.entry.start as usize..routine.end as usize;
    let code = image.code.instructions.get(extent.clone()).unwrap_or_default();
    if routine.entry.frame_size == 0 || !code.last().is_some_and(Instruction::is_final) {
        return Err(format!(
            "{} has no register for its result, or runs past its end",
            routine.name
        ));
    }
    for (at, mut instruction) in extent.clone().zip(code.iter().copied()) {
        let mut is_sound = match instruction {
            Instruction::Call { entry, .. } => {
                image.routine_at(entry.start as usize).entry == entry
            }
            Instruction::GetGlobal { global, .. }
            | Instruction::SetGlobal { global, .. }
            | Instruction::JumpIfGlobalSet { global, .. } => {
                (global.0 as usize) < image.globals.len()
            }
            _ => true,
        };
        instruction.each_operand(|operand| {
            is_sound &= operand.registers().end <= routine.entry.frame_size as usize;
            if let Some(jump) = operand.jump() {
                is_sound &= at
                    .checked_add_signed(jump.instructions())
                    .is_some_and(|target| extent.contains(&target));
            }
        });
        if !is_sound {
            return Err(format!(
                "instruction {at} of {} reaches out of bounds: {instruction}",
                routine.name
            ));
        }
    }
    Ok(())
}
