// The kernels that compute a signal into a buffer, or feed it to a sink.

import { d } from 'typegpu';
import bitsShader from '../../../shaders/common/bits-buffer.wgsl?raw';
import reduceShader from '../../../shaders/common/reduce.wgsl?raw';
import valuesShader from '../../../shaders/common/values-buffer.wgsl?raw';
import { bitsIn, vectorCount } from '../graph/bits.ts';
import type { Bits, MapNode, Reals, Sink, Values } from '../graph/nodes.ts';
import { mergeParts } from '../graph/reductions.ts';
import type { Program } from '../program.ts';
import { reading, wgsl, writing, type Declaration } from '../wgsl.ts';
import { rowFunction } from './addressing.ts';

const MERGED_PER_INVOCATION = 64;
/** For each type of element, values-buffer.wgsl's array, and the functions that fill it and read it. */
const BUFFERS = { vec2f: ['values', 'fillValues', 'storedValue'], f32: ['reals', 'fillReals', 'storedReal'] };

/** The function that reads a signal which lies in a buffer. */
export function loadOf({ node }: Values | Bits): Declaration {
  if (node.kind !== 'buffer') throw new Error('The signal lies in no buffer.');
  return node.load;
}

export function addDrain(program: Program, name: string, values: Values, sink: Sink): void {
  const { rows, length } = values;
  const columns = sink.reduce ? Math.ceil(length / MERGED_PER_INVOCATION) : length;
  mergeParts(program, sink, { rows, length: columns }, (emit) => {
    const externals = { load: values, consume: sink.consume, emit, LENGTH: length, COLUMNS: columns };
    program.each(name, wgsl(reduceShader, externals).get('visit'), rows, columns);
  });
}

/** Adds a kernel, which is named after the map's function. Gives the function that reads its buffer. */
export function storeMap(program: Program, { element, rows, length }: Values | Reals, node: MapNode): Declaration {
  const storage = program.scratch(d[element], rows * length);
  const [values, store, load] = BUFFERS[element];
  const kernel = wgsl(valuesShader, {
    LENGTH: length,
    [values]: writing(storage),
    [`${values}At`]: rowFunction(node, element),
  });
  const name = node.element.name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  program.each(name === 'load' ? 'store' : name, kernel.get(store), rows, length);
  return wgsl(valuesShader, { LENGTH: length, [values]: reading(storage) }).get(load);
}

export function storeBits(program: Program, bits: Bits): Declaration {
  const VECTORS = vectorCount(bits.length);
  const words = program.scratch(d.u32, bits.rows * 4 * VECTORS);
  const kernel = wgsl(bitsShader, { vector: bits.vector, words: writing(words), VECTORS });
  program.each('bits', kernel.get('store'), bits.rows, VECTORS);
  return loadOf(bitsIn(words, bits, 4 * VECTORS));
}
