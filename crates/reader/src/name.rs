//! The immutable text of symbols, keywords and string literals.

use std::borrow::Borrow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::mem::ManuallyDrop;
use std::ops::Deref;

use smol_str::SmolStr;

/// An immutable string that is cheap to clone. Short ones are not allocated at all.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name(ManuallyDrop<SmolStr>);

impl Name {
    /// Copies `text` into a name.
    #[inline]
    pub fn new(text: &str) -> Name {
        Name(ManuallyDrop::new(SmolStr::new(text)))
    }

    /// Makes a name without copying, also in a constant.
    pub const fn from_static(text: &'static str) -> Name {
        Name(ManuallyDrop::new(SmolStr::new_static(text)))
    }

    /// The text of the name.
    #[inline]
    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }

    /// About how many bytes it takes up on the heap. Unstable.
    #[doc(hidden)]
    #[inline]
    pub fn size_in_bytes(&self) -> usize {
        if self.0.is_heap_allocated() { self.len() + 32 } else { 0 }
    }
}

impl Drop for Name {
    #[inline]
    fn drop(&mut self) {
        // As for a span: one call that cannot unwind keeps the drop glue of its holders small.
        #[inline(never)]
        extern "C" fn release(name: &mut Name) {
            if name.0.is_heap_allocated() {
                *name.0 = SmolStr::default();
            }
        }
        release(self);
    }
}

impl Deref for Name {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl Borrow<str> for Name {
    fn borrow(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Name {
    fn as_ref(&self) -> &str {
        self.as_str()
    }
}

// `Borrow<str>` requires that a name hashes as its text does.
impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Name {
        Name::new(text)
    }
}

impl From<String> for Name {
    fn from(text: String) -> Name {
        Name(ManuallyDrop::new(text.into()))
    }
}

impl PartialEq<str> for Name {
    fn eq(&self, other: &str) -> bool {
        self.as_str() == other
    }
}

impl PartialEq<&str> for Name {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.as_str(), f)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}
