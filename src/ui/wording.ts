// Options and messages in the words of the form, which has fields where the command has flags.
import { html, nothing, type TemplateResult } from 'lit';
import { InputError, type Problem } from '../options/errors.ts';

/** `fftSize` as "FFT size". */
export function heading(name: string): string {
  const words = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return words
    .replace(/\b(fft|dc|snr|mimo|llr|ber|par|picr|evm|aclr|wgsl|rms|crc|bler|dft|dmrs|fdss|mcs)\b|^./g, (word) =>
      word.toUpperCase(),
    )
    .replace(/ db$/, ' (dB)')
    .replace(/ dbm$/, ' (dBm)')
    .replace(/ dbc$/, ' (dBc)')
    .replace(/ hz$/, ' (Hz)')
    .replace(/ khz$/, ' (kHz)')
    .replace(/ mhz$/, ' (MHz)')
    .replace(/ ns$/, ' (ns)');
}

function fieldOfFlag(flag: string): string {
  return heading(flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()));
}

/** A path such as `link.waveform.fftSize` as "Waveform, FFT size". */
function placeOf(path: string): string {
  return path
    .replace(/^link\./, '')
    .split('.')
    .map((key) => heading(key).replace(/\[(\d+)\]/, (_, place: string) => ` ${Number(place) + 1}`))
    .join(', ');
}

export function inPageWords(message: string): string {
  return message
    .replace(/^(link|measure|search)(\.[\w.[\]]+)?(?=: )/gm, placeOf)
    .replace(/^[a-z]+([A-Z][a-z]+)+(?=: )/gm, heading)
    .replace(/(?:"\w+" )?\(--([a-z][a-z-]+)\)|(?<=^|\s)--([a-z][a-z-]+)/g, (all, bracketed?: string, bare?: string) => {
      const field = `the field ${fieldOfFlag(bracketed ?? bare ?? '')}`;
      return all.startsWith('(') ? `(${field})` : field;
    });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function alertView(fault: string | readonly Problem[] | undefined): TemplateResult | typeof nothing {
  if (!fault?.length) return nothing;
  const message = typeof fault === 'string' ? fault : new InputError(fault).message;
  return html`<p class="problem" role="alert">${inPageWords(message)}</p>`;
}
