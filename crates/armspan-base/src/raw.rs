//! All the `unsafe` code of the project: two hints to the machine, and one cast.
#![allow(unsafe_code)]

use std::sync::atomic::AtomicU32;

/// Starts to load `slice[index]` into the cache. The index may be out of bounds.
#[inline(always)]
pub fn prefetch<T>(slice: &[T], index: usize) {
    let _address = slice.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a prefetch of any address neither faults nor reads.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast());
    }
}

/// Asks for huge pages behind a large buffer, which saves most page faults and TLB misses.
pub(super) fn advise_huge_pages<T>(_buffer: &mut [T]) {
    #[cfg(target_os = "linux")]
    {
        const HUGE: usize = 2 << 20;
        let start = _buffer.as_mut_ptr().cast::<u8>();
        let skip = start.align_offset(HUGE);
        let len = size_of_val(_buffer).saturating_sub(skip) / HUGE * HUGE;
        if len > 0 {
            // SAFETY: `skip + len` is within the buffer, and this advice leaves its contents alone.
            unsafe { libc::madvise(start.add(skip).cast(), len, libc::MADV_HUGEPAGE) };
        }
    }
}

/// Numbers that several threads may store to.
pub fn as_atomics(numbers: &mut [u32]) -> &[AtomicU32] {
    const { assert!(align_of::<AtomicU32>() == align_of::<u32>()) };
    // SAFETY: `AtomicU32` has the size and valid values of `u32`, the assertion shows that it has
    // its alignment, and the exclusive borrow keeps all other access away meanwhile.
    unsafe { std::slice::from_raw_parts(numbers.as_mut_ptr().cast(), numbers.len()) }
}
