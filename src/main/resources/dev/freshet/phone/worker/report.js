// @ts-check
/* exported decodeReport, invalidates */
// Reads version 1 of the report format, in the compact coding. The Java twin is ReportCodec.

/**
 * @typedef {object} Segment
 * @property {number} from
 * @property {number} to
 * @property {number} dropBefore
 * @property {number} keyBits
 * @property {Record<number, number>} gone for each key, the counter below which copies are stale
 * @property {AreaPart} [range] present if the segment leaves out the pages with a place
 */
/** @typedef {{epoch: string, from: number, to: number, segments: Segment[]}} InvalidationReport */

/** @param {boolean} holds @param {string} fault */
function need(holds, fault) {
  if (!holds) throw new Error(`Bad report: ${fault}`);
}

/** @param {Uint8Array} bytes */
function crc32(bytes) {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** The fewest bits that tell n values apart. @param {number} n */
function bitsToCount(n) {
  let bits = 0;
  while (2 ** bits < n) bits++;
  return bits;
}

class BitReader {
  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
    this.at = 0;
  }

  /** @param {number} count */
  bits(count) {
    need(this.at + count <= this.bytes.length * 8, 'cut short');
    let value = 0;
    for (const end = this.at + count; this.at < end; this.at++) {
      value = value * 2 + ((this.bytes[this.at >> 3] >> (7 - (this.at & 7))) & 1);
    }
    return value;
  }

  varint() {
    for (let value = 0, shift = 0; ; shift += 7) {
      need(shift < 49, 'number too long');
      const next = this.bits(8);
      value += (next & 127) * 2 ** shift;
      if (next < 128) return value;
    }
  }

  /** @param {number} k */
  rice(k) {
    let quotient = 0;
    while (this.bits(1)) quotient++;
    return quotient * 2 ** k + this.bits(k);
  }
}

/**
 * Throws unless the bytes are one whole report.
 * @param {Uint8Array} bytes
 * @returns {InvalidationReport}
 */
function decodeReport(bytes) {
  need(bytes.length > 4 && bytes.length <= 2 << 20, 'length');
  const body = bytes.subarray(0, -4);
  const input = new BitReader(body);
  need(input.bits(8) === 0x46 && input.bits(8) === 1, 'unknown version');
  need(crc32(body) === new BitReader(bytes.subarray(-4)).bits(32), 'checksum');
  need(input.bits(4) < 3 && input.bits(4) === 2, 'kind or coding');
  const epoch = [input.bits(32), input.bits(32)].map((half) => half.toString(16).padStart(8, '0')).join('');
  const start = input.varint();
  const count = input.varint();
  need(count <= 4096, 'too many segments');
  const segments = [];
  let to = start;
  let room = 65536;
  while (segments.length < count) {
    const from = to;
    to += input.varint();
    const [dropBefore, all, stamped, keyBits] = [input.varint(), input.varint(), input.varint(), input.bits(8)];
    room -= all;
    need(to > from && dropBefore <= to && stamped <= all && room >= 0 && keyBits >= 1 && keyBits <= 32, 'segment');
    /** @type {Segment['gone']} */
    const gone = {};
    for (const [entries, stampBits] of [[stamped, bitsToCount(to - from)], [all - stamped, 0]]) {
      const k = Math.max(0, keyBits - bitsToCount(entries));
      for (let key = 0, i = 0; i < entries; i++) {
        key += input.rice(k);
        const counter = to - input.bits(stampBits);
        need(key < 2 ** keyBits && counter > from, 'entry');
        gone[key] = Math.max(gone[key] ?? 0, counter);
      }
    }
    input.bits(-input.at & 7);
    segments.push({ from, to, dropBefore, keyBits, gone });
  }
  need(input.at === body.length * 8, 'trailing bytes');
  return { epoch, from: start, to, segments };
}

/**
 * Whether a copy that was good at `counter` is stale.
 * @param {Segment} segment @param {string} eurl @param {number} counter
 */
function invalidates(segment, eurl, counter) {
  const key = parseInt(eurl.slice(0, 8), 16) >>> (32 - segment.keyBits);
  return counter < Math.max(segment.dropBefore, segment.gone[key] ?? 0);
}
