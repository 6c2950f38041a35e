import { html, nothing, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { recordedCounts, type RecordedClaim, type StudyRecord } from '../../studies/record.ts';
import type { Study } from '../../studies/study.ts';
import { PAPER_VERDICTS } from '../../studies/verdicts.ts';

const files = import.meta.glob<StudyRecord>('../../../docs/studies/verdicts/*.json', { import: 'default' });

/** The verdicts of a study's last full run. They are large, so they load only when they are wanted. */
export function recordOf({ name }: Study): Promise<StudyRecord> {
  return files[`../../../docs/studies/verdicts/${name}.json`]();
}

export function provenance({ version, date, adapter }: StudyRecord): string {
  return `Stored full run: Crestlab ${version} on ${adapter}, ${date}`;
}

/** How some claims stand against the paper, as a bar and in words. */
export function verdictBar(claims: readonly RecordedClaim[]): TemplateResult {
  const { paper, independent } = recordedCounts(claims);
  const met = PAPER_VERDICTS.filter((verdict) => paper[verdict] > 0);
  const part = (verdict: (typeof met)[number]): TemplateResult =>
    html`<i class=${verdict.replace(' ', '-')} style=${styleMap({ flexGrow: paper[verdict] })}></i>`;
  const checked = independent.agrees + independent.differs;
  return html`<span class="verdicts" aria-hidden="true">${met.map(part)}</span>
    <small>
      Against the paper: ${met.map((verdict) => `${verdict} ${paper[verdict]}`).join(', ')}.
      ${checked > 0 ? `An independent program agrees on ${independent.agrees} of ${checked}.` : nothing}
    </small>`;
}
