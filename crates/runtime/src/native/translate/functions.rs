//! The functions of numbers that native code calls directly. They touch no memory, so a call loses
//! nothing that is known of the registers or the heap.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{AbiParam, InstBuilder, Signature, Type, Value};

use super::Translator;

/// A function of one real ignores the second.
type OfReals = extern "C" fn(f64, f64) -> f64;

pub(super) extern "C" fn power(base: f64, exponent: f64) -> f64 {
    base.powf(exponent)
}

pub(super) extern "C" fn sine(angle: f64, _: f64) -> f64 {
    angle.sin()
}

pub(super) extern "C" fn cosine(angle: f64, _: f64) -> f64 {
    angle.cos()
}

/// What leaves a power of integers to the VM.
const NO_POWER: i64 = i64::MIN;

extern "C" fn whole_power(base: i64, exponent: i64) -> i64 {
    exponent.try_into().ok().and_then(|exponent| base.checked_pow(exponent)).unwrap_or(NO_POWER)
}

impl Translator<'_> {
    /// The result, behind a guard that it is finite.
    pub(super) fn apply(&mut self, function: OfReals, arguments: [Value; 2]) -> Value {
        let result = self.call_function(function as *const (), F64, arguments);
        let zero = self.ins().fsub(result, result);
        let is_finite = self.ins().fcmp(FloatCC::Ordered, zero, zero);
        self.guard(is_finite);
        result
    }

    pub(super) fn power_of_integers(&mut self, base: Value, exponent: Value) -> Value {
        let power = self.call_function(whole_power as *const (), I64, [base, exponent]);
        self.guard_that(IntCC::NotEqual, power, NO_POWER);
        power
    }

    fn call_function(&mut self, function: *const (), ty: Type, arguments: [Value; 2]) -> Value {
        let signature = self.cursor.func.import_signature(Signature {
            params: vec![AbiParam::new(ty); 2],
            returns: vec![AbiParam::new(ty)],
            call_conv: self.request.convention,
        });
        let code = self.int(function.expose_provenance() as i64);
        let call = self.ins().call_indirect(signature, code, &arguments);
        self.cursor.func.dfg.first_result(call)
    }
}
