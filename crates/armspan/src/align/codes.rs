//! Letters as small numbers, one for each lane of a vector.

use fearless_simd::{Select, SimdIntElement, prelude::*};

use crate::text::{CellPlanes, Plane, Relation};

/// An integer type that lanes hold: letters and scores alike.
pub(super) trait Lane: SimdIntElement + Ord + Default + Into<i64> {
    type Vector<S: Simd>: SimdInt<S, Element = Self>;

    /// The low bits of `value`.
    fn of(value: i64) -> Self;
}

macro_rules! lanes {
    ($($integer:ident in $vector:ident),+) => {$(
        impl Lane for $integer {
            type Vector<S: Simd> = S::$vector;

            #[inline(always)]
            fn of(value: i64) -> Self {
                value as Self
            }
        }
    )+};
}

lanes!(i8 in i8s, i16 in i16s, i32 in i32s, i64 in i64s);

pub(super) type Mask<E, S> = <<E as Lane>::Vector<S> as SimdBase<S>>::Mask;

/// Letters of one side, from a position on or back from it. They may lie outside the text.
#[derive(Clone, Copy)]
pub(super) struct Letters {
    /// 0 for left letters, and 1 for right ones.
    pub side: usize,
    pub first: i64,
    pub is_backward: bool,
}

impl Letters {
    /// Fills `codes`, whose length is a multiple of 64. An unknown letter gets a code that matches
    /// none. Planes that a lane has no bits for are folded in, so that unequal letters may then match.
    #[inline(always)]
    pub fn decode<S: Simd, E: Lane>(self, simd: S, cells: &CellPlanes, codes: &mut [E]) {
        let splat = |value| E::Vector::<S>::splat(simd, E::of(value));
        let unknown = if cells.relation == Relation::Equal { -1 - self.side as i64 } else { 0 };
        for (index, codes) in codes.as_chunks_mut::<64>().0.iter_mut().enumerate() {
            let (known, len) = (self.word(cells.known, index), E::Vector::<S>::LEN);
            for (plane, pair) in cells.planes.iter().enumerate() {
                let word = self.word(pair[self.side], index);
                let bit = splat(1 << (plane % (E::BITS - 1)));
                for (vector, codes) in codes.chunks_exact_mut(len).enumerate() {
                    let mut code = Mask::<E, S>::from_bitmask(simd, word >> (vector * len))
                        .select(bit, splat(0));
                    if plane > 0 {
                        code ^= E::Vector::<S>::from_slice(simd, codes);
                    }
                    if plane + 1 == cells.planes.len() {
                        let is_known = Mask::<E, S>::from_bitmask(simd, known >> (vector * len));
                        code = is_known.select(code, splat(unknown));
                    }
                    code.store_slice(codes);
                }
            }
        }
    }

    /// The bits of the letters from `64 * index` on.
    #[inline(always)]
    fn word(self, plane: Plane, index: usize) -> u64 {
        match self.is_backward {
            true => plane.anywhere((self.first - 64 * index as i64 - 63) as usize).reverse_bits(),
            false => plane.anywhere((self.first + 64 * index as i64) as usize),
        }
    }
}

/// `matched` in the lanes whose codes match, and `mismatch` in the others.
#[inline(always)]
pub(super) fn gains<S: Simd, V: SimdInt<S, Element: Default>>(
    simd: S,
    relation: Relation,
    [left, right]: [V; 2],
    [matched, mismatch]: [V; 2],
) -> V {
    match relation {
        Relation::Equal => left.simd_eq(right).select(matched, mismatch),
        Relation::Overlap => {
            (left & right).simd_eq(V::splat(simd, V::Element::default())).select(mismatch, matched)
        }
    }
}
