//! The `train` key: bitstreams from which a table is made once, at generation.

use crate::bitstream::{Bitstream, MAX_PAYLOAD};
use crate::host::Result;
use crate::spec::{Allowed, Fallback, Key, Reader};

pub(crate) const fn key(about: &'static str) -> Key {
    Key {
        name: "train",
        about,
        allowed: Allowed::Described("a list of bitstream files"),
        default: Fallback::Derived("none, so each stream brings its own"),
    }
}

/// The payloads of the files, if the spec names any.
pub(crate) fn read(spec: &mut Reader, key: &Key) -> Result<Option<Vec<Vec<u8>>>> {
    let (mut payloads, mut bytes) = (Vec::new(), 0);
    for path in spec.paths(key)? {
        let file = Bitstream::read(&path).map_err(|error| spec.refuse(key, &error.to_string()))?;
        bytes += file.payload().len();
        if bytes > MAX_PAYLOAD {
            return Err(spec.refuse(key, "the payloads are over the limit of 1 GiB in all"));
        }
        payloads.push(file.into_payload());
    }
    Ok((!payloads.is_empty()).then_some(payloads))
}
