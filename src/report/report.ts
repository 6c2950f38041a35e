import type { Result } from '../experiment/format.ts';
import type { MeasureType } from '../measures/index.ts';
import { ccdfView } from './ccdf.ts';
import type { Report, View } from './view.ts';

const views: { [Type in MeasureType]: View<Type> } = { ccdf: ccdfView };

export function report<Type extends MeasureType>(result: Result<Type>): Report {
  const type: Type = result.experiment.measure.type;
  return views[type](result);
}
