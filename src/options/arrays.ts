import { z } from 'zod';
import type { Complex } from '../theory/complex.ts';
import { numbers, real } from './fields.ts';
import { quote } from './phrases.ts';

// Options that are vectors or matrices of complex numbers. A value is written as a number, or as [re, im].

export type WrittenComplex = number | readonly [re: number, im: number];

/** How an option takes a file's array. */
export type ArrayShape = 'vector' | 'matrix';

const LARGEST = 1e30;

export function complexOf(written: WrittenComplex): Complex {
  return typeof written === 'number' ? { re: written, im: 0 } : { re: written[0], im: written[1] };
}

export function writtenComplex({ re, im }: Complex): WrittenComplex {
  return im === 0 ? re : [re, im];
}

function isComplex(value: unknown): boolean {
  const isPart = (part: unknown): boolean => typeof part === 'number' && Math.abs(part) <= LARGEST;
  return Array.isArray(value) ? value.length === 2 && value.every(isPart) : isPart(value);
}

/** What is wrong with a value, and where in it. */
type Fault = { readonly path: number[]; readonly message: string } | undefined;

function faultOfVector(value: unknown, least: number, most: number): Fault {
  if (!Array.isArray(value))
    return {
      path: [],
      message: `${value === undefined ? 'this is missing' : `${quote(value)} is no list`}. Give a list of numbers, or of [re, im].`,
    };
  if (value.length < least || value.length > most)
    return { path: [], message: `the list has ${value.length} items. Give ${least} to ${most}.` };
  const place = value.findIndex((item) => !isComplex(item));
  return place < 0
    ? undefined
    : { path: [place], message: `${quote(value[place])} is no value. Write a number within ±${LARGEST}, or [re, im].` };
}

function faultOfMatrix(value: unknown, most: number): Fault {
  if (!Array.isArray(value) || !Array.isArray(value[0]))
    return {
      path: [],
      message: `${quote(value)} is no matrix. Give a list of rows, each a list of numbers or of [re, im].`,
    };
  const { length } = value[0] as unknown[];
  if (value.length * length > most)
    return { path: [], message: `a matrix of ${value.length} × ${length} has over ${most} values. Use a smaller one.` };
  for (const [row, own] of value.entries()) {
    if (Array.isArray(own) && own.length !== length)
      return { path: [row], message: `this row has ${own.length} values, and the first ${length}. Make them alike.` };
    const fault = faultOfVector(own, 1, most);
    if (fault) return { ...fault, path: [row, ...fault.path] };
  }
  return undefined;
}

/** An array is checked in one pass and not copied, since it may have a million values and each curve is built several times. */
function arrayField<Value>(shape: ArrayShape, faultOf: (value: unknown) => Fault): z.ZodType<Value, Value> {
  const field = z.custom<Value>().check(({ value, issues }) => {
    const fault = faultOf(value);
    if (fault) issues.push({ code: 'custom', input: value, ...fault });
  });
  return field.meta({ contentMediaType: 'application/json', arrayShape: shape });
}

export type WrittenVector = readonly WrittenComplex[];
export type WrittenMatrix = readonly WrittenVector[];

/** `source` is a sentence on where such a list comes from. */
export function complexVector(least: number, most: number, source?: string): z.ZodType<WrittenVector, WrittenVector> {
  return arrayField('vector', (value) => {
    const fault = faultOfVector(value, least, most);
    return fault && source ? { ...fault, message: `${fault.message} ${source}` } : fault;
  });
}

/** A list of rows, with up to `most` values in all. */
export function complexMatrix(most: number): z.ZodType<WrittenMatrix, WrittenMatrix> {
  return arrayField('matrix', (value) => faultOfMatrix(value, most));
}

/** A vector whose real values may also be written as `numbers` are: as ranges, or in one text. */
export function complexNumbers(
  most: number,
): z.ZodType<WrittenVector, WrittenVector | z.input<ReturnType<typeof numbers>>> {
  const reals = numbers(real(-LARGEST, LARGEST), most);
  const asList = (value: unknown): unknown => reals.safeParse(value).data ?? value;
  const field = z.preprocess(asList, complexVector(1, most)).meta({ arrayShape: 'vector' });
  return field as z.ZodType<WrittenVector, WrittenVector>;
}
