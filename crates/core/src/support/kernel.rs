//! The choice of vector instructions, made at run time.
//!
//! Hot loops are written once, in safe Rust that vectorises, and [`Kernel::run`] compiles them for each
//! instruction set. That is why every kernel gives the same results.
#![allow(unsafe_code)]

use std::sync::OnceLock;

/// An instruction set that this processor has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kernel(Level);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Kernel {
    /// Every kernel that runs here, the slowest first.
    pub fn available() -> Vec<Self> {
        #[allow(unused_mut)]
        let mut kernels = vec![Self(Level::Portable)];
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            if has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt") {
                kernels.push(Self(Level::Avx2));
                if has!("avx512f")
                    && has!("avx512bw")
                    && has!("avx512vl")
                    && has!("avx512vpopcntdq")
                {
                    kernels.push(Self(Level::Avx512));
                }
            }
        }
        kernels
    }

    /// The kernel that `FEWHOPS_KERNEL` names if it runs here, else the fastest.
    pub fn best() -> Self {
        static BEST: OnceLock<Kernel> = OnceLock::new();
        *BEST.get_or_init(|| {
            let kernels = Self::available();
            let wanted = std::env::var("FEWHOPS_KERNEL").unwrap_or_default();
            let named = kernels.iter().find(|kernel| kernel.name() == wanted);
            *named.unwrap_or(&kernels[kernels.len() - 1])
        })
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => "avx512",
        }
    }

    /// Runs `body` with this instruction set. Only code inlined into it benefits, so mark the
    /// closure and what it calls `#[inline(always)]`.
    #[inline(always)]
    pub fn run<T>(self, body: impl FnOnce() -> T) -> T {
        match self.0 {
            Level::Portable => body(),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: only `available` makes a kernel, after detecting these features.
            Level::Avx2 => unsafe { with_avx2(body) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Level::Avx512 => unsafe { with_avx512(body) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2<T>(body: impl FnOnce() -> T) -> T {
    body()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vpopcntdq")]
fn with_avx512<T>(body: impl FnOnce() -> T) -> T {
    body()
}

/// Asks for the cache line of `items[index]`, if there is such an item.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a prefetch never faults, whatever its address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(index).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (items, index);
}

/// Asks for every cache line that `items` may lie on.
#[inline(always)]
pub fn prefetch_all<T>(items: &[T]) {
    let per_line = 64 / size_of::<T>();
    for index in (0..items.len() + per_line - 1).step_by(per_line) {
        prefetch(items, index);
    }
}
