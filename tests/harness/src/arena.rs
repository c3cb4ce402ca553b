//! Memory between pages that fault when touched.

use std::cell::RefCell;
use std::ptr::null_mut;

thread_local! {
    /// Mappings are reused, because making them would take most of the tests' time.
    static SPARE: RefCell<Vec<Mapping>> = const { RefCell::new(Vec::new()) };
}

struct Mapping {
    start: *mut u8,
    slots: usize,
    slot_bytes: usize,
}

/// Equal slots of memory, with a guard page before and after each.
pub struct Arena(Option<Mapping>);

fn page() -> usize {
    // SAFETY: a plain query.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
}

impl Mapping {
    fn new(slots: usize, slot_bytes: usize) -> Self {
        let mut mapping = Self { start: null_mut(), slots, slot_bytes };
        // SAFETY: a fresh mapping, and ranges inside it.
        unsafe {
            let start =
                libc::mmap(null_mut(), mapping.len(), libc::PROT_NONE, libc::MAP_PRIVATE | libc::MAP_ANON, -1, 0);
            assert_ne!(start, libc::MAP_FAILED);
            mapping.start = start.cast();
            for slot in 0..slots {
                assert_eq!(
                    libc::mprotect(mapping.slot(slot).cast(), slot_bytes, libc::PROT_READ | libc::PROT_WRITE),
                    0
                );
            }
        }
        mapping
    }

    fn len(&self) -> usize {
        page() + self.slots * (self.slot_bytes + page())
    }

    fn slot(&self, slot: usize) -> *mut u8 {
        self.start.wrapping_add(page() + slot * (self.slot_bytes + page()))
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: this value owns the mapping.
        unsafe { libc::munmap(self.start.cast(), self.len()) };
    }
}

impl Arena {
    pub const FILLER: u8 = 0xA5;

    pub fn new(slots: usize, at_least: usize) -> Self {
        let slot_bytes = at_least.max(1).next_multiple_of(page());
        let spare = SPARE.with_borrow_mut(|spare| {
            let index = spare.iter().position(|mapping| (mapping.slots, mapping.slot_bytes) == (slots, slot_bytes))?;
            Some(spare.swap_remove(index))
        });
        let mapping = spare.unwrap_or_else(|| Mapping::new(slots, slot_bytes));
        // SAFETY: each slot is writable.
        (0..slots).for_each(|slot| unsafe { mapping.slot(slot).write_bytes(Self::FILLER, slot_bytes) });
        Self(Some(mapping))
    }

    fn mapping(&self) -> &Mapping {
        self.0.as_ref().expect("present until dropped")
    }

    pub fn start(&self) -> *mut u8 {
        self.mapping().slot(0)
    }

    pub fn slot_bytes(&self) -> usize {
        self.mapping().slot_bytes
    }

    /// Bytes from one slot to the next.
    pub fn pitch(&self) -> usize {
        self.slot_bytes() + page()
    }

    /// Copies `bytes` so that they end at the first slot's guard page.
    pub fn put_at_end(&self, bytes: &[u8]) -> *mut std::ffi::c_void {
        let start = self.start().wrapping_add(self.slot_bytes().checked_sub(bytes.len()).expect("they fit"));
        // SAFETY: the slot is writable.
        unsafe { start.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        start.cast()
    }

    /// A copy of all the slots.
    pub fn contents(&self) -> Vec<u8> {
        let (mapping, mut contents) = (self.mapping(), Vec::new());
        for slot in 0..mapping.slots {
            // SAFETY: each slot is readable.
            contents.extend_from_slice(unsafe { std::slice::from_raw_parts(mapping.slot(slot), mapping.slot_bytes) });
        }
        contents
    }

    pub fn restore(&self, contents: &[u8]) {
        for (slot, bytes) in contents.chunks(self.slot_bytes()).enumerate().take(self.mapping().slots) {
            // SAFETY: each slot is writable.
            unsafe { self.mapping().slot(slot).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        }
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        SPARE.with_borrow_mut(|spare| spare.extend(self.0.take().filter(|_| spare.len() < 256)));
    }
}
