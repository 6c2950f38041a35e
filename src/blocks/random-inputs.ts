import tableShader from '../../shaders/common/bits-table.wgsl?raw';
import { computedBits, vectorCount } from '../gpu/graph/bits.ts';
import type { Bits } from '../gpu/graph/nodes.ts';
import type { Program } from '../gpu/program.ts';
import { wgsl, type Declaration } from '../gpu/wgsl.ts';
import { packBits, range } from '../theory/integers.ts';
import type { BitRow, Frame, InputName, Inputs } from './frame.ts';
import { randomBits, twinRandomBits } from './random.ts';

// A transmitter's frame depends on its random inputs alone. They normally follow from the seed and the frame's number, but a
// measure may give them: splitting moves them a few bits at a time, and `generate` sends those of a stored word.

/** One random input of a frame. */
export interface RandomInput extends Pick<Bits, 'rows' | 'length'> {
  readonly name: InputName;
  /** The probability of a 1. */
  readonly ones: number;
}

const GIVEN = Symbol('given inputs');

/** Call it before a transmitter is added to the program. Each input is `fn(row: u32, index: u32) -> vec4u`, as `Bits` has it. */
export function giveInputs(program: Program, vectors: Inputs<Declaration>): void {
  program.once(GIVEN, () => vectors);
}

/** The bits that the program was given for an input, and otherwise those that are drawn. */
export function inputBits(program: Program, name: InputName, drawn: Bits): Bits {
  const vector = program.once<Inputs<Declaration>>(GIVEN, () => ({}))[name];
  return vector ? computedBits(drawn, vector) : drawn;
}

/** Where fewer rows are given than the frame has, they are sent again. */
export function twinInputBits(frame: Frame, name: InputName, rows: number, draw: () => BitRow[]): BitRow[] {
  const given = frame.inputs?.[name];
  return given ? range(rows).map((row) => given[row % given.length].slice()) : draw();
}

/** Gives `fn(row: u32, index: u32) -> vec4u` of the same rows over and over. */
export function constantInput(program: Program, rows: readonly BitRow[]): Declaration {
  const VECTORS = vectorCount(rows[0].length);
  const words = rows.map(packBits).flatMap((own) => range(4 * VECTORS).map((i) => own.at(i) ?? 0));
  return wgsl(tableShader, { table: program.vectorTable(words), ROWS: rows.length, VECTORS }).get('vector');
}

/** An input of fair bits. */
export function fairInput(program: Program, name: InputName, rows: number, length: number): Bits {
  return inputBits(program, name, randomBits(name, rows, length));
}

export function twinFairInput(frame: Frame, name: InputName, rows: number, length: number): BitRow[] {
  return twinInputBits(frame, name, rows, () => twinRandomBits(frame, name, rows, length));
}
