import type { NamedSource } from "../../engine/data/user-data";
import { Model, type ModelSnapshot } from "../../engine/model/model";

export type SourceRow = Omit<NamedSource, "model" | "bucketModel"> & {
  model: ModelSnapshot;
  bucketModel?: ModelSnapshot;
};

export function sourceRow({ model, bucketModel, ...about }: NamedSource): SourceRow {
  return { ...about, model: model.snapshot(), ...(bucketModel && { bucketModel: bucketModel.snapshot() }) };
}

export function sourceFrom({ model, bucketModel, ...about }: SourceRow): NamedSource {
  return { ...about, model: new Model(model), ...(bucketModel && { bucketModel: new Model(bucketModel) }) };
}
