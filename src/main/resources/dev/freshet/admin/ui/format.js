// @ts-check

/** @typedef {(value: number | null | undefined) => string} Format */

/** @param {(value: number) => string} format @returns {Format} */
const orDash = (format) => (value) => (value == null || Number.isNaN(value) ? '–' : format(value));

const threeDigits = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 }).format;

/** @param {[number, string][]} units each with its size, smallest first */
const scaled = (units) =>
  orDash((value) => {
    const [size, name] = units.findLast(([size]) => value >= size) ?? units[0];
    return `${threeDigits(Math.round((value / size) * 1000) / 1000)} ${name}`;
  });

export const count = orDash((value) => Math.round(value).toLocaleString('en'));
export const rate = orDash((value) => threeDigits(Math.round(value * 1000) / 1000));
/** Rounds down, so that 100% means all. */
export const percent = orDash((value) => `${Math.floor(value * 1000 + 1e-9) / 10}%`);
export const bytes = scaled([[1, 'B'], [1e3, 'kB'], [1e6, 'MB'], [1e9, 'GB']]);
export const millis = scaled([[1, 'ms'], [1e3, 's'], [60e3, 'min'], [3600e3, 'h']]);
export const seconds = orDash((value) => millis(value * 1000));

/** @param {number} n @param {string} noun */
export const some = (n, noun) => `${count(n)} ${noun}${n === 1 ? '' : 's'}`;

/** The time of day, with the date unless that is today. @param {string | number} moment */
export function clock(moment) {
  const date = new Date(moment);
  const time = date.toLocaleTimeString('en-GB');
  const today = date.toDateString() === new Date().toDateString();
  return today ? time : `${date.toLocaleDateString('en-GB', { day: 'numeric', month: 'short' })} ${time}`;
}

/** @param {string} url */
export const pathOf = (url) => url.replace(/^https?:\/\/[^/]*/, '');

/** @param {string} url */
export const hostOf = (url) => url.split('/')[2];
