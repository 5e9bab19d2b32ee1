//! A safe face on the C interface of `templates/verilator/shim.cpp`.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::path::Path;
use std::sync::Arc;
use std::{ptr, slice};

use super::ports::Port;
use crate::host::{Error, Result};

// Ports are handled as bytes, lowest first.
const _: () = assert!(cfg!(target_endian = "little"));

type Object = *mut c_void;

/// A loaded model.
pub(super) struct Library {
    ports: Vec<Port>,
    new: unsafe extern "C" fn(c_int, *mut *mut u8) -> Object,
    delete: unsafe extern "C" fn(Object),
    evaluate: unsafe extern "C" fn(Object, u64),
    fault: unsafe extern "C" fn(Object) -> *const c_char,
    trace_open: unsafe extern "C" fn(Object, *const c_char) -> bool,
    trace_close: unsafe extern "C" fn(Object) -> bool,
    /// Keeps the functions above in memory.
    _code: libloading::Library,
}

impl Library {
    /// Loads a library that was built from the shim with these `ports`.
    pub(super) fn load(path: &Path, ports: Vec<Port>) -> Result<Self> {
        // SAFETY: the cache has checked that this is the file that we built, and the types of the
        // fields are those of the shim's functions.
        let load = || unsafe {
            let code = libloading::Library::new(path)?;
            Ok(Self {
                ports,
                new: *code.get("recogen_new")?,
                delete: *code.get("recogen_delete")?,
                evaluate: *code.get("recogen_evaluate")?,
                fault: *code.get("recogen_fault")?,
                trace_open: *code.get("recogen_trace_open")?,
                trace_close: *code.get("recogen_trace_close")?,
                _code: code,
            })
        };
        load().map_err(|error: libloading::Error| {
            let cause = std::error::Error::source(&error).unwrap_or(&error);
            Error::tool(format!(
                "cannot load the simulation model: {cause}\n\
                 RECOGEN_CACHE must be a folder in which programs may run."
            ))
        })
    }
}

/// Owns one C++ instance. Every call below is sound because `object` lives until drop.
pub(super) struct Handle {
    library: Arc<Library>,
    object: Object,
    /// Where each port lies in the instance.
    storage: Vec<*mut [u8]>,
}

// SAFETY: the shim binds the instance to the calling thread on every entry.
unsafe impl Send for Handle {}

impl Handle {
    pub(super) fn new(library: Arc<Library>, seed: c_int) -> Self {
        let mut addresses = vec![ptr::null_mut(); library.ports.len()];
        // SAFETY: the shim writes one address for each port.
        let object = unsafe { (library.new)(seed, addresses.as_mut_ptr()) };
        let storage = (addresses.into_iter().zip(&library.ports))
            .map(|(address, port)| ptr::slice_from_raw_parts_mut(address, port.bytes()))
            .collect();
        Self { library, object, storage }
    }

    pub(super) fn ports(&self) -> &[Port] {
        &self.library.ports
    }

    #[inline]
    pub(super) fn bytes(&self, port: usize) -> &[u8] {
        let storage = self.storage[port];
        // SAFETY: the shim asserts the size, and the model changes only through `&mut self`.
        unsafe { slice::from_raw_parts(storage.cast(), storage.len()) }
    }

    #[inline]
    pub(super) fn bytes_mut(&mut self, port: usize) -> &mut [u8] {
        // SAFETY: as for `bytes`.
        unsafe { &mut *self.storage[port] }
    }

    #[inline]
    pub(super) fn evaluate(&mut self, time: u64) {
        // SAFETY: see `Handle`.
        unsafe { (self.library.evaluate)(self.object, time) }
    }

    pub(super) fn fault(&self) -> Option<String> {
        // SAFETY: the shim returns null or a string that lives as long as the instance.
        unsafe {
            let message = (self.library.fault)(self.object);
            (!message.is_null()).then(|| CStr::from_ptr(message).to_string_lossy().into_owned())
        }
    }

    pub(super) fn trace_open(&mut self, path: &CStr) -> bool {
        // SAFETY: the shim copies the path.
        unsafe { (self.library.trace_open)(self.object, path.as_ptr()) }
    }

    /// Returns whether the whole trace was written.
    pub(super) fn trace_close(&mut self) -> bool {
        // SAFETY: see `Handle`.
        unsafe { (self.library.trace_close)(self.object) }
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: nothing uses the object or its ports after this.
        unsafe { (self.library.delete)(self.object) }
    }
}
