// The API's answers; docs/api.md describes them.

export interface View {
  element: HTMLElement;
  /** Fetches and shows the latest. It is called again `every` milliseconds after it ends. */
  refresh(): Promise<void>;
  every: number;
  dispose?(): void;
}

export interface Status {
  role: 'gateway' | 'edge';
  shadow: boolean;
  suspended: { reason: string; explanation: string; remedy: string } | null;
  pages: number;
  totals: { hits: number; stored: number; notCached: number };
  feed: { problem: string | null } | null;
  history: { problem: string | null; lost: number } | null;
}

export interface Point {
  time: number;
  requests: number;
  hits: number;
  hitRatio: number | null;
  savedSeconds: number;
  originSeconds: number;
  drops: number;
  delayMeanMillis: number | null;
  delayMaxMillis: number | null;
  fenceAgeMillis: number | null;
  retainedWalBytes: number | null;
  cacheBytes: number;
  heapBytes: number;
}

export interface Span {
  sampledSeconds: number;
  whole: Point | null;
  points: Point[];
}

export interface Drop {
  id: number;
  time: string;
  url: string | null;
  eurl: string | null;
  pages: number;
  cause: string;
  explanation: string;
  detail: string | null;
  transaction: { xid: number; committed: string; delayMillis: number } | null;
  change: { operation: string; table: string; columns: string[] } | null;
  statement: { sql: string; reads: string | null } | null;
  report: { stamp: string; number: number | null } | null;
  values: { before: Record<string, string>; after: Record<string, string>; reads: string | null } | null;
}

export interface Drops {
  drops: Drop[];
  next: number | null;
  latest: number;
  complete: boolean;
}

export interface Cause {
  reason: string;
  explanation: string;
  detail: string;
  requests: number;
  example: string;
  rule: string | null;
}

export interface Culprit {
  name: string;
  drops: number;
  rerendered: number;
  identical: number;
}

export interface Route {
  host: string;
  route: string;
  hits: number;
  notCached: number;
  originSeconds: number;
  reasons: Cause[];
}

export interface Uncached {
  routes: Route[];
  tables: Culprit[];
  statements: Culprit[];
}

export interface Copy {
  url: string;
  variant: string;
  status: number;
  bytes: number;
  stamp: string | null;
  secondsLeft: number;
  stored: string | null;
  renderMillis: number | null;
  hits: number;
  statements: { sql: string; readsClock: boolean; reads: { table: string; reads: string }[] }[];
}

export interface Heard {
  sql: string;
  connection: string;
  times: number;
  whose: 'own' | 'unsure' | 'neighbour';
  evidence: string;
  explanation: string;
}

export interface Render {
  url: string;
  statements: Heard[];
  refusing: Heard | null;
}

export interface Page {
  typeA: string;
  typeB: string;
  eurl: string;
  copies: Copy[];
  renders: Render[];
  history: Drop[];
}

export interface Explanation {
  status: number;
  cached: boolean;
  reason: string | null;
  explanation: string;
  detail: string;
  rule: string | null;
  render: Render | null;
  visitors: Cause[];
}

export interface Reports {
  intervalSeconds: number;
  window: number;
  stamp: string;
  listeners: number;
  lastIr: { ts: number; elided: number; compact: number; updated: number; queried: number };
  intervals: { number: number; updated: number; queried: number }[];
}

export interface Edge {
  name: string;
  lag: number | null;
  lastPollMillis: number;
  leaseLeftMillis: number;
  pages: number;
}

export interface Mismatch {
  time: string;
  url: string;
  ageSeconds: number;
  times: number;
  differences: { before: string; stored: string; fresh: string; after: string }[];
}

interface Findings {
  enabled: boolean;
  freshShare: number | null;
  results: Record<string, number>;
  mismatches: Mismatch[];
}

export interface Audit extends Findings {
  probation: { route: string; lifetimeSeconds: number; remainingSeconds: number }[];
}

export interface Shadow extends Findings {
  requests: number;
  wouldHit: number;
  hitShare: number | null;
}
