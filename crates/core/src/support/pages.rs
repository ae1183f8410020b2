//! Zeroed, page-aligned arrays, on huge pages where the system grants them.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Range};

use bytemuck::Pod;
use memmap2::MmapMut;

const HUGE_PAGE: usize = 2 << 20;
/// From here, an array has more small pages than the first level of address translation holds twice over.
const WORTH_A_HUGE_PAGE: usize = 512 << 10;

/// An array that takes memory only as it is written.
#[derive(Debug)]
pub struct Pages<T> {
    map: MmapMut,
    bytes: Range<usize>,
    item: PhantomData<T>,
}

impl<T: Pod> Pages<T> {
    pub fn zeroed(len: usize) -> Self {
        let bytes = len.max(1) * size_of::<T>();
        // Only whole, aligned huge pages are granted. What is mapped and never written takes no memory.
        let (length, alignment) = match bytes >= WORTH_A_HUGE_PAGE {
            true => (bytes.next_multiple_of(HUGE_PAGE) + HUGE_PAGE, HUGE_PAGE),
            false => (bytes, 1),
        };
        let map = MmapMut::map_anon(length).unwrap_or_else(|_| {
            std::alloc::handle_alloc_error(
                std::alloc::Layout::array::<u8>(bytes).expect("a size within the limits"),
            )
        });
        // Random access to a large table is bound by address translation. A refusal only costs speed.
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        let address = map.as_ptr().addr();
        let start = address.next_multiple_of(alignment) - address;
        Self {
            map,
            bytes: start..start + bytes,
            item: PhantomData,
        }
    }
}

impl<T: Pod> Deref for Pages<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        bytemuck::cast_slice(&self.map[self.bytes.clone()])
    }
}

impl<T: Pod> DerefMut for Pages<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.map[self.bytes.clone()])
    }
}
