//! The triangles of an STL file, binary or text.

use crate::diagnostic::{Error, ErrorKind, Fault};
use crate::encoding::Encoding;

pub(super) const MOST_BYTES: usize = 64 << 20;
const HEADER: usize = 84;
const FACET: usize = 50;
const EXPORT: &str = "Export the stock again from the CAD system, as an STL.";

/// Three corners, each X, Y and Z.
pub(crate) type Triangle = [[f32; 3]; 3];

pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Vec<Triangle>, Error> {
    if bytes.len() > MOST_BYTES {
        let message = format!("{name} is larger than the limit of {} MiB for an STL", MOST_BYTES >> 20);
        return Err(Error::configuration(message, "Export it as a binary STL, with a coarser tolerance."));
    }
    let triangles = match binary_facets(bytes) {
        Some(facets) => facets.chunks_exact(FACET).map(binary_triangle).collect(),
        None => text_triangles(name, bytes)?,
    };
    if triangles.is_empty() || triangles.iter().flatten().flatten().any(|number| !number.is_finite()) {
        return Err(Error::configuration(format!("{name} is not an STL, or is incomplete or damaged"), EXPORT));
    }
    Ok(triangles)
}

/// Some binary files start with `solid`, as text does, so it is the size that tells.
fn binary_facets(bytes: &[u8]) -> Option<&[u8]> {
    let (header, facets) = bytes.split_at_checked(HEADER)?;
    let count = u32::from_le_bytes(*header.last_chunk()?);
    (facets.len() as u64 == FACET as u64 * u64::from(count)).then_some(facets)
}

/// The normal comes first, and is of no use here.
fn binary_triangle(facet: &[u8]) -> Triangle {
    let (numbers, _) = facet.as_chunks::<4>();
    [1, 2, 3].map(|corner| [0, 1, 2].map(|axis| f32::from_le_bytes(numbers[3 * corner + axis])))
}

/// None if the text has no end: a part of the stock would pass for air.
fn text_triangles(name: &str, bytes: &[u8]) -> Result<Vec<Triangle>, Error> {
    let (_, text) = Encoding::decode(ErrorKind::Configuration, name, bytes.into())?;
    let (mut corners, mut start, mut has_ended) = (Vec::new(), 0, false);
    for line in text.split_inclusive(|byte| b"\r\n".contains(byte)) {
        let place = start..start + line.trim_ascii_end().len();
        start += line.len();
        let line = String::from_utf8_lossy(line).to_ascii_lowercase();
        let mut words = line.split_ascii_whitespace();
        match words.next() {
            Some("vertex") => {
                let numbers: Option<Vec<f32>> = words.map(|word| word.replace(',', ".").parse().ok()).collect();
                let Some(corner) = numbers.and_then(|numbers| <[f32; 3]>::try_from(numbers).ok()) else {
                    let fault = Fault::new(place, "this vertex does not have three numbers", EXPORT);
                    return Err(Error::at(ErrorKind::Configuration, name, &text, fault));
                };
                corners.push(corner);
                has_ended = false;
            }
            Some("endsolid") => has_ended = true,
            _ => {}
        }
    }
    let (triangles, odd) = corners.as_chunks::<3>();
    Ok(if has_ended && odd.is_empty() { triangles.to_vec() } else { Vec::new() })
}
