// @ts-check
/** @import { Format } from './format.js' */
import { h } from './dom.js';
import { empty } from './parts.js';

// An application that embeds Freshet may lack the webjar; the figures still show.
const uPlot = await import('./uPlot.esm.js').then((module) => module.default, () => null);

const HEIGHT = 150;
const FONT = '11px system-ui, sans-serif';

/** @param {string} name */
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/**
 * A chart that follows its container's width and the theme.
 * @param {{title: string, lines: string[], format: Format, top?: number, dots?: boolean, x?: string}} spec
 *   `top` is the least that the y axis reaches, and `x` names an x axis that is not time
 */
export function chart({ title, lines, format, top = 0, dots = false, x }) {
  const element = h('div', { class: 'chart', role: 'img', 'aria-label': `Chart: ${title}` });
  if (!uPlot) {
    element.append(empty('Add org.webjars.npm:uplot:1.6.30 to the application to see charts.'));
    return { element, draw() {}, dispose() {} };
  }
  const axis = { font: FONT, stroke: () => colour('muted'), ticks: { show: false }, grid: { stroke: () => colour('grid'), width: 1 } };
  const plot = new uPlot({
    width: 300,
    height: HEIGHT,
    padding: [8, 20, 4, 0],
    cursor: { drag: { x: false, y: false }, y: false, sync: { key: x ?? 'time' } },
    scales: { x: { time: !x }, y: { range: (_, __, most) => [0, most > top ? most * 1.1 : top || 1] } },
    axes: [
      x ? { ...axis, size: 24, incrs: [1, 2, 5, 10, 20, 50] } : { ...axis, size: 24, space: 72, values: timeLabels },
      { ...axis, size: 56, space: 28, values: (_, ticks) => ticks.map(format) },
    ],
    series: [
      { label: x ?? 'Time', value: (_, at) => (at == null ? '' : x ? at : timeOfDay(at)) },
      ...lines.map((label, i) => ({
        label,
        width: 1.5,
        spanGaps: true,
        stroke: () => colour(`line-${i}`),
        fill: () => `${colour(`line-${i}`)}1f`,
        points: { show: dots, size: 4, fill: () => colour(`line-${i}`) },
        value: (/** @type {unknown} */ _, /** @type {number | null} */ value) => (value == null ? '' : format(value)),
      })),
    ],
  }, [[], ...lines.map(() => [])], element);
  const resizing = new ResizeObserver(() =>
    requestAnimationFrame(() => plot.setSize({ width: element.clientWidth, height: HEIGHT })));
  resizing.observe(element);
  const theming = new MutationObserver(() => plot.redraw(false, true));
  theming.observe(document.documentElement, { attributeFilter: ['data-theme'] });
  return {
    element,
    /** @param {number[]} xs @param {(number | null)[][]} ys */
    draw(xs, ys) {
      // With one point, uPlot would stretch a time axis over days.
      plot.setData(xs.length > 1 ? [xs, ...ys] : [[], ...ys.map(() => [])]);
    },
    dispose() {
      resizing.disconnect();
      theming.disconnect();
      plot.destroy();
    },
  };
}

/** @param {number} time in seconds */
const timeOfDay = (time) => new Date(time * 1000).toLocaleTimeString('en-GB');

/** @param {unknown} _ @param {number[]} ticks */
function timeLabels(_, ticks) {
  const wholeMinutes = ticks.every((tick) => tick % 60 === 0);
  return ticks.map((tick) => (tick % 1 ? '' : timeOfDay(tick).slice(0, wholeMinutes ? 5 : 8)));
}
