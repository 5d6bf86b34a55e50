//! The fields of a record or an object. A few lie in the instance's own slot, so making it takes no
//! allocation, and the records that were made for an array lie flat, one after another.

use std::ops::{Deref, DerefMut};

use super::arena::bytes_of;
use crate::value::Value;

/// So many take no more room than three would in a block of their own.
pub(crate) const MOST_FLAT: usize = 5;

/// It is `Flat` whenever there are few enough.
#[derive(Clone)]
#[repr(u16)]
pub(crate) enum Fields {
    Flat(u16, [Value; MOST_FLAT]),
    Apart(Vec<Value>),
}

impl Fields {
    /// Adds fields that have no value, up to this many in all.
    pub(crate) fn extend_to(&mut self, count: usize) {
        if count > self.len() {
            let mut values = match self {
                Fields::Apart(values) => std::mem::take(values),
                _ => self.to_vec(),
            };
            values.resize(count, Value::Unset);
            *self = Fields::from(values);
        }
    }

    pub(super) fn owned_bytes(&self) -> usize {
        if let Fields::Apart(values) = self { bytes_of(values) } else { 0 }
    }
}

impl Default for Fields {
    fn default() -> Fields {
        Fields::Flat(0, [Value::Unset; MOST_FLAT])
    }
}

impl From<Vec<Value>> for Fields {
    fn from(values: Vec<Value>) -> Fields {
        if values.len() > MOST_FLAT {
            return Fields::Apart(values);
        }
        let field = |slot| values.get(slot).copied().unwrap_or_default();
        Fields::Flat(values.len() as u16, std::array::from_fn(field))
    }
}

impl Deref for Fields {
    type Target = [Value];

    #[inline(always)]
    fn deref(&self) -> &[Value] {
        match self {
            Fields::Flat(count, values) => &values[..usize::from(*count).min(MOST_FLAT)],
            Fields::Apart(values) => values,
        }
    }
}

impl DerefMut for Fields {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Value] {
        match self {
            Fields::Flat(count, values) => &mut values[..usize::from(*count).min(MOST_FLAT)],
            Fields::Apart(values) => values,
        }
    }
}

impl<'a> IntoIterator for &'a Fields {
    type Item = &'a Value;
    type IntoIter = std::slice::Iter<'a, Value>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
