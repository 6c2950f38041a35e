import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { withValueAt, type Draft } from '../../experiment/edit.ts';
import { withoutPreset } from '../../experiment/presets.ts';
import { overrideLink } from '../../experiment/variants.ts';
import { typed } from '../../options/describe.ts';
import { unlessRefused } from '../../options/errors.ts';
import { isRecord } from '../../options/fields.ts';
import { valueOf } from '../form.ts';

function recordAt(parent: Draft | undefined, key: string): Draft {
  return isRecord(parent?.[key]) ? parent[key] : {};
}

export function curvesOf(draft: Draft): Draft[] {
  return Array.isArray(draft.curves) ? draft.curves.filter(isRecord) : [];
}

/** The draft as the form should see it, with one curve's link or the shared one, and the way back from an edit of that. */
export function lens(draft: Draft, curve: number | undefined): { seen: Draft; back: (edited: Draft) => Draft } {
  const shared = recordAt(draft, 'link');
  const own = curve === undefined ? undefined : curvesOf(draft).at(curve);
  const joined = overrideLink(shared, recordAt(own, 'link'));
  const link = unlessRefused(() => withoutPreset(joined)) ?? joined;
  const back = (edited: Draft): Draft => {
    const changed = Object.entries(recordAt(edited, 'link')).filter(
      ([slot, block]) => JSON.stringify(block) !== JSON.stringify(link[slot]),
    );
    const untitled = { ...edited, title: undefined };
    if (!own) return { ...untitled, link: { ...shared, ...Object.fromEntries(changed) } };
    const curves = curvesOf(draft).with(curve ?? 0, {
      ...own,
      link: { ...recordAt(own, 'link'), ...Object.fromEntries(changed) },
    });
    return { ...untitled, link: shared, curves };
  };
  return { seen: { ...draft, link }, back };
}

/** The curves, of which one or all are being edited, and any sweeps. */
export function curveList(
  draft: Draft,
  chosen: number | undefined,
  change: (draft: Draft, chosen?: number) => void,
): TemplateResult {
  const curves = curvesOf(draft);
  const withCurves = (list: readonly Draft[]): Draft => ({ ...draft, curves: list.length > 0 ? list : undefined });
  const append = (curve: Draft): void => {
    const list = [...(curves.length > 0 ? curves : [{ label: 'Curve 1' }]), curve];
    change(withCurves(list.with(-1, { label: `Curve ${list.length}`, ...curve })), list.length - 1);
  };
  const choice = (index: number | undefined, name: string): TemplateResult =>
    html`<input
      type="radio"
      name="curve"
      aria-label="Edit ${name}"
      .checked=${live(index === chosen)}
      @change=${() => change(draft, index)}
    />`;
  const item = (curve: Draft, i: number): TemplateResult => {
    const name = typed(curve.label) || `Curve ${i + 1}`;
    const rename = (event: Event): void =>
      change(withCurves(curves.with(i, { ...curve, label: valueOf(event) || undefined })), chosen);
    return html`<li>
      ${choice(i, name)}
      <input aria-label="Label of curve ${i + 1}" .value=${name} @change=${rename} />
      <button type="button" aria-label="Duplicate ${name}" @click=${() => append({ ...curve, label: `${name}, copy` })}>
        Copy
      </button>
      <button type="button" aria-label="Remove ${name}" @click=${() => change(withCurves(curves.toSpliced(i, 1)))}>
        ✕
      </button>
    </li>`;
  };
  const sweep = ([path, values]: [string, unknown]): TemplateResult => {
    const rest = withValueAt(draft.sweep, [path], undefined) as Draft;
    const remove = (): void => change({ ...draft, sweep: Object.keys(rest).length > 0 ? rest : undefined }, chosen);
    return html`<li>
      <span>Sweep of ${path}: ${typed(values)}</span>
      <button type="button" aria-label="Remove the sweep of ${path}" @click=${remove}>✕</button>
    </li>`;
  };
  return html`<ul class="list">
      ${curves.length > 0 ? html`<li>${choice(undefined, 'all curves')} <span>What all curves share</span></li>` : nothing}
      ${curves.map(item)} ${Object.entries(recordAt(draft, 'sweep')).map(sweep)}
    </ul>
    <div class="buttons"><button type="button" @click=${() => append({})}>Add a curve</button></div>
    <small>To sweep a number, type several, such as 64, 256. To hide a curve, choose it in the legend.</small>`;
}
