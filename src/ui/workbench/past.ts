import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Result } from '../../experiment/format.ts';
import type { Entry } from '../archive.ts';

export interface PastActions {
  open(entry: Entry): void;
  overlay(entry: Entry): void;
  remove(entry: Entry): void;
}

function nameOf({ result: { experiment, curves } }: Entry): string {
  return experiment.title || `${experiment.measure.type}: ${curves.map(({ label }) => label).join('; ')}`;
}

function timeOf({ savedAt }: Entry): string {
  return new Date(savedAt).toLocaleString('en-GB', { dateStyle: 'short', timeStyle: 'short' });
}

/** Curves fit one plot if they are of one quantity over one axis. */
function canOverlay(shown: Result | undefined, { result }: Entry): boolean {
  const [own, other] = [shown?.experiment.measure, result.experiment.measure];
  return (
    own?.type === other.type && other.type !== 'compare' && own.axis === other.axis && own.statistic === other.statistic
  );
}

export function withOverlays(result: Result, entries: readonly Entry[]): Result {
  const others = entries.filter((entry) => canOverlay(result, entry));
  const added = others.flatMap((entry) =>
    entry.result.curves.map((curve) => ({ ...curve, label: `${curve.label} (${timeOf(entry)})`, tallies: undefined })),
  );
  return added.length > 0 ? { ...result, curves: [...result.curves, ...added] } : result;
}

export function pastList(
  entries: readonly Entry[],
  shown: Result | undefined,
  overlaid: ReadonlySet<string>,
  actions: PastActions,
): TemplateResult {
  const item = (entry: Entry): TemplateResult => {
    const name = nameOf(entry);
    return html`<li>
      <input
        type="checkbox"
        title="Overlay"
        aria-label="Overlay ${name}"
        ?disabled=${!canOverlay(shown, entry)}
        .checked=${live(overlaid.has(entry.key))}
        @change=${() => actions.overlay(entry)}
      />
      <button type="button" class="plain" @click=${() => actions.open(entry)}>
        ${name} <small>${timeOf(entry)}${entry.result.complete ? '' : ', unfinished'}</small>
      </button>
      <button type="button" aria-label="Delete ${name}" @click=${() => actions.remove(entry)}>✕</button>
    </li>`;
  };
  return html`<ul class="list">
      ${entries.map(item)}
    </ul>
    <small>Results stay in this browser. Tick one to lay it over the plot.</small>`;
}
