import { extensionOf, withoutExtension, withoutFolder } from './formats.ts';
import type { OutgoingFiles, OutgoingSignal } from './recording.ts';
import { TAR_BLOCK, tarHeaders, tarPadding } from './tar.ts';
import { floatBytes, floatLength } from './write-samples.ts';

function metadataBytes({ channels, sampleRateHz = 0, experiment }: OutgoingSignal): Uint8Array {
  const global = {
    'core:version': '1.2.5',
    'core:datatype': 'cf32_le',
    // The schema allows no rate outside this range.
    'core:sample_rate': sampleRateHz >= 1 && sampleRateHz <= 1e12 ? sampleRateHz : undefined,
    'core:num_channels': channels,
    'core:recorder': 'Crestlab',
    'core:extensions': [{ name: 'crestlab', version: '1.0.0', optional: true }],
    'crestlab:experiment': experiment,
  };
  const metadata = { global, captures: [{ 'core:sample_start': 0 }], annotations: [] };
  return new TextEncoder().encode(`${JSON.stringify(metadata, undefined, 2)}\n`);
}

/** An archive for a name that ends in .sigmf, and otherwise a pair. */
export function sigmfFiles(name: string, signal: OutgoingSignal): OutgoingFiles['files'] {
  const metadata = metadataBytes(signal);
  const extension = extensionOf(name);
  const stem = extension.startsWith('sigmf') ? withoutExtension(name) : name;
  if (extension !== 'sigmf') {
    async function* bytes(): AsyncGenerator<Uint8Array> {
      yield await Promise.resolve(metadata);
    }
    return [
      { name: `${stem}.sigmf-meta`, bytes },
      { name: `${stem}.sigmf-data`, bytes: () => floatBytes(signal) },
    ];
  }
  const recording = withoutFolder(stem).replace(/^\.+/, '') || 'recording';
  const length = floatLength(signal);
  async function* archive(): AsyncGenerator<Uint8Array> {
    yield* tarHeaders(`${recording}/${recording}.sigmf-meta`, metadata.length);
    yield metadata;
    yield new Uint8Array(tarPadding(metadata.length));
    yield* floatBytes(signal, ...tarHeaders(`${recording}/${recording}.sigmf-data`, length));
    yield new Uint8Array(tarPadding(length) + 2 * TAR_BLOCK);
  }
  return [{ name, bytes: archive }];
}
