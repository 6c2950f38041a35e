import type { Figure } from './figure.ts';

/** Text for people to read. The first column names the rows. */
export interface Table {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** Numbers for programs to read, one observation a row. */
export interface Sheet {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | number | undefined)[])[];
}

/** A result as people see it, the same in the page and from the command. */
export interface Report {
  readonly figures: readonly Figure[];
  readonly tables: readonly Table[];
  /** Tables about the links rather than the answer, which are shown on request. */
  readonly details?: readonly Table[];
  /** The conventions behind the numbers, and any warnings. */
  readonly notes: readonly string[];
  readonly sheet: Sheet;
  /** Changes to the measure that the page offers as buttons. */
  readonly offers?: readonly { readonly label: string; readonly measure: object }[];
}
