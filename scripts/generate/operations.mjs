const METHODS = ["get", "post", "put", "patch", "delete"];

/** One flat description of each operation, with references followed. */
export function readOperations(spec) {
  const follow = (node) =>
    node.$ref
      ? node.$ref
          .split("/")
          .slice(1)
          .reduce((parent, name) => parent[name], spec)
      : node;

  return Object.entries(spec.paths).flatMap(([path, item]) =>
    METHODS.filter((method) => item[method]).map((method) => {
      const operation = item[method];
      const requirement = operation["x-requirement"];
      if (!requirement) throw new Error(`${operation.operationId} has no x-requirement.`);

      const parameters = (operation.parameters ?? []).map(follow);
      const [status] = Object.keys(operation.responses).sort();
      const readsOwnInput = requirement.credential === "own";
      const answer = follow(operation.responses[status]).content?.["application/json"].schema;
      const envelope = answer?.allOf?.[0].$ref;
      return {
        id: operation.operationId,
        method: method.toUpperCase(),
        path,
        requirement,
        status: Number(status),
        shape: !answer ? "empty" : !envelope ? "flat" : envelope.endsWith("/ListEnvelope") ? "list" : "data",
        idempotent: parameters.some(({ name }) => name === "Idempotency-Key"),
        body: readsOwnInput ? undefined : operation.requestBody?.content["application/json"].schema.$ref,
        query: parameters.filter((parameter) => parameter.in === "query"),
      };
    }),
  );
}
