import { isListSlot, slots } from '../blocks/slots.ts';
import { sources } from '../blocks/source/index.ts';
import { measures } from '../measures/index.ts';
import { describeOptions, type OptionInfo } from '../options/describe.ts';
import type { Fields } from '../options/fields.ts';
import { FORMAT_VERSIONS } from './format.ts';
import { PRESET_NAMES } from './presets.ts';
import { MAX_CURVES } from './variants.ts';

type Schema = Record<string, unknown>;
type Kinds = readonly { type: string; help: string; options: Fields }[];

const TYPES: Readonly<Record<OptionInfo['kind'], string[]>> = {
  number: ['number', 'string'],
  flag: ['boolean'],
  choice: ['string', 'number'],
  list: ['array', 'number', 'string'],
  text: ['string', 'number', 'array', 'object'],
  json: ['array', 'object', 'string'],
};

function closed(properties: Record<string, Schema>): Schema {
  return { type: 'object', properties, additionalProperties: false };
}

function optionSchema({ help, kind, choices, range, default: fallback }: OptionInfo): Schema {
  return {
    description: help,
    type: TYPES[kind],
    enum: choices,
    minimum: range?.[0],
    maximum: range?.[1],
    default: fallback,
  };
}

/** A bare name, or an object. Its type may be left out, since a curve takes that of the shared link. */
function componentSchema(kinds: Kinds): Schema {
  const longForms = kinds.map(({ type, help, options }) =>
    closed({
      type: { const: type, description: help },
      ...Object.fromEntries(describeOptions(options).map((info) => [info.name, optionSchema(info)])),
    }),
  );
  return { anyOf: [{ enum: kinds.map(({ type }) => type) }, ...longForms] };
}

/** A list of blocks, or one, or "none". */
function listSchema(kinds: Kinds): Schema {
  const block = componentSchema(kinds);
  return { anyOf: [{ type: 'array', items: block }, block, { const: 'none' }] };
}

/** The JSON Schema of an experiment, for editors. It has one spelling of each name, and no check across blocks. */
export function experimentSchema(): Schema {
  const link = { $ref: '#/definitions/link' };
  const sweep = { type: 'object', description: 'Values for paths into the link, such as "waveform.subcarriers"' };
  const blocks = Object.entries(slots).map(([slot, kinds]): [string, Schema] => [
    slot,
    isListSlot(slot) ? listSchema(kinds) : componentSchema(kinds),
  ]);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A Crestlab experiment',
    allowComments: true,
    allowTrailingCommas: true,
    ...closed({
      $schema: { type: 'string' },
      version: { enum: FORMAT_VERSIONS },
      title: { type: 'string' },
      seed: { type: TYPES.number, minimum: 0, default: 1 },
      link,
      measure: componentSchema(measures),
      curves: { type: 'array', maxItems: MAX_CURVES, items: closed({ label: { type: 'string' }, link, sweep }) },
      sweep,
      recordings: { type: 'array', description: 'What the files of its recordings held. A run fills this in' },
    }),
    definitions: {
      link: closed({ preset: { enum: PRESET_NAMES }, source: componentSchema(sources), ...Object.fromEntries(blocks) }),
    },
  };
}
