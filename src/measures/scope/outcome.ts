// What the measure `scope` adds to a curve of a result.

/** Complex values, symbol after symbol. */
export type Trace = Readonly<Record<'re' | 'im', readonly number[]>>;

/** The first antenna's samples, and the points sent and received. */
export interface ScopeOutcome {
  /** Without cyclic prefixes. */
  readonly signal: Trace;
  /** Of each symbol. */
  readonly paprDb: readonly number[];
  /** The points from the mapper, and the receiver's estimates of them. */
  readonly sent: Trace;
  readonly received: Trace;
}
