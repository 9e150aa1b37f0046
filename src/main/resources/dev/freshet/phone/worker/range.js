// @ts-check
/* global crc32, decodeReport, need */
/* exported decodeRange, isOutside, parseArea, suspects */
// Reads version 1 of the reports by area. The Java twins are AreaCodec and AreaReport.

/** @typedef {number[]} Box south, west, north and east, in millionths of a degree */
/** @typedef {{cell: Box, last: number, hashes: number, filter: Uint8Array}} Patch */
/** @typedef {{area: Box, patches: Patch[]}} AreaPart what a range adds to a segment of its ordinary report */

const PATCH_HEAD_BYTES = 23;

/** Latitudes and longitudes in turn, in millionths; none unless there are so many, all on the globe. @param {string} text @param {number} count */
function coordinates(text, count) {
  const values = text.split(',').map((part) => (/^ *-?\d{1,3}(\.\d{1,20})? *$/.test(part) ? Math.floor(Number(part) * 1e6 + 0.5) : NaN));
  return values.length === count && values.every((value, i) => Math.abs(value) <= (i % 2 ? 180e6 : 90e6)) ? values : undefined;
}

/** @param {string} text @returns {Box | undefined} */
function parseArea(text) {
  const box = coordinates(text, 4);
  return box && box[0] <= box[2] ? box : undefined;
}

/** @param {Box} box @param {string} place */
function contains([south, west, north, east], place) {
  const [latitude, longitude] = coordinates(place, 2) ?? [NaN, NaN];
  const spans = west <= east ? west <= longitude && longitude <= east : west <= longitude || longitude <= east;
  return south <= latitude && latitude <= north && spans;
}

/** Whether an area's ranges could miss a page. One whose header was lost may be anywhere. @param {Box} area @param {Stamped} page */
function isOutside(area, { place }) {
  return place !== 'none' && !contains(area, place ?? '');
}

/** @param {Patch} patch @param {string} eurl */
function mightHold({ filter, hashes }, eurl) {
  const [high, low] = [eurl.slice(0, 8), eurl.slice(8)].map((half) => parseInt(half, 16));
  for (let i = 0; i < hashes; i++) {
    let x = (high + Math.imul(i, low | 1)) | 0;
    x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
    x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
    const bit = ((x ^ (x >>> 16)) >>> 0) % (filter.length * 8);
    if (!(filter[bit >> 3] & (1 << (bit & 7)))) return false;
  }
  return true;
}

/**
 * Whether a copy that was good at `counter` may have gone without the segment's own entries saying so.
 * @param {Segment} segment @param {Stamped} page @param {number} counter
 */
function suspects({ range, to }, page, counter) {
  if (!range) return false;
  if (isOutside(range.area, page)) return counter < to;
  return range.patches.some((patch) => counter < patch.last && mightHold(patch, page.eurl) && contains(patch.cell, page.place ?? ''));
}

/**
 * Throws unless the bytes are one whole range for this area. Gives its ordinary report, with the filters on each segment.
 * @param {Uint8Array} bytes @param {Box} area
 * @returns {InvalidationReport}
 */
function decodeRange(bytes, area) {
  const end = bytes.length - 4;
  need(end > 23 && bytes.length <= 4 << 20, 'length');
  need(bytes[0] === 0x41 && bytes[1] === 1 && bytes[2] === 0, 'unknown version');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  need(crc32(bytes.subarray(0, end)) === view.getUint32(end), 'checksum');
  const box = (/** @type {number} */ at) => [0, 4, 8, 12].map((side) => view.getInt32(at + side));
  need(box(3).join() === area.join(), 'another area');
  const count = view.getUint32(19);
  need(count <= 65536, 'too many filters');
  const filters = [];
  let at = 23;
  while (filters.length < count) {
    const start = at + PATCH_HEAD_BYTES;
    need(start <= end, 'cut short');
    const [lead, hashes, length] = [view.getUint32(at + 16), bytes[at + 20], view.getUint16(at + 21)];
    need(hashes >= 1 && hashes <= 16 && length >= 1 && start + length <= end, 'filter');
    filters.push({ cell: box(at), lead, hashes, filter: bytes.subarray(start, start + length) });
    at = start + length;
  }
  const rest = decodeReport(bytes.subarray(at, end));
  need(filters.every(({ lead }) => lead < rest.to - rest.from), 'a filter outside the report');
  const range = { area, patches: filters.map(({ lead, ...patch }) => ({ ...patch, last: rest.to - lead })) };
  return { ...rest, segments: rest.segments.map((segment) => ({ ...segment, range })) };
}
