//! Choosing vector instructions at run time.

/// Runs `$work` with `$simd` bound to AVX-512, AVX2 or what every processor of the
/// target has, as `$level` allows. `fearless_simd::dispatch!` would compile each
/// kernel for SSE4.2 too, which does bitwise work no faster than SSE2.
macro_rules! vectorized {
    ($level:expr, $simd:ident => $work:expr) => {{
        #[cfg(not(target_arch = "x86_64"))]
        let result = fearless_simd::dispatch!($level, $simd => $work);
        #[cfg(target_arch = "x86_64")]
        let result = match ($level.as_avx512(), $level.as_avx2(), $level.as_sse2()) {
            (Some($simd), ..) => fearless_simd::Simd::vectorize($simd, #[inline(always)] || $work),
            (_, Some($simd), _) => fearless_simd::Simd::vectorize($simd, #[inline(always)] || $work),
            (.., Some($simd)) => fearless_simd::Simd::vectorize($simd, #[inline(always)] || $work),
            _ => unreachable!("SSE2 is part of x86-64"),
        };
        result
    }};
}
pub(crate) use vectorized;

/// Aligns the caller's stack frame with a cache line. Otherwise the vectors that a kernel spills may
/// straddle two lines, which makes it up to a third slower, by the luck of the build.
#[inline(always)]
pub(crate) fn align_stack() {
    #[repr(align(64))]
    struct CacheLine;
    std::hint::black_box(&mut (CacheLine, 0u8));
}

/// The indices of the set bits of a word.
#[inline(always)]
pub(crate) fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}
