import { reaches, without } from "../authority.js";
import { absent, needs, objection } from "../objections.js";

const offList = objection(403, "dataset_denied", "list");
const objectionsToUse = (who, scope, dataset) => [
  needs(who, scope),
  absent(who, dataset),
  !reaches(who, dataset) && offList,
];

export const createDataset = ({ model, who }) => ({
  route: "POST /v1/datasets",
  body: { name: "dataset" },
  objections: [needs(who, "datasets:write"), who.datasets && offList],
  apply: ({ dataset_id }) => model.datasets.push({ id: dataset_id, tenant: who.tenant }),
});

export const deleteDataset = ({ model, who, dataset }) => ({
  route: `DELETE /v1/datasets/${dataset.id}`,
  objections: objectionsToUse(who, "datasets:write", dataset),
  apply() {
    dataset.isRemoved = true;
    for (const key of model.keys) key.datasets &&= without(key.datasets, dataset);
  },
});

export const readDataset = ({ who, dataset }) => ({
  route: `GET /v1/datasets/${dataset.id}`,
  objections: objectionsToUse(who, "datasets:read", dataset),
});

export const listDatasets = ({ model, who }) => ({
  route: "GET /v1/datasets",
  objections: [needs(who, "datasets:read")],
  lists: model.datasets.filter((dataset) => reaches(who, dataset) && !absent(who, dataset)),
});
