// Azurite scans all blobs and rows for each request, so a long run would measure only that. This has it use the indexes that it
// already keeps, and changes no answer. It is loaded with --require, in the folder where Azurite is installed.
const installed = require("node:module").createRequire(`${process.cwd()}/`);
const { Resultset } = installed("lokijs");
const tables = installed("azurite/dist/src/table/persistence/LokiTableMetadataStore.js").default;

// Only a query's first field is looked up in an index.
const find = Resultset.prototype.find;
Resultset.prototype.find = function (query, firstOnly) {
  return find.call(this, typeof query?.name === "string" ? { name: query.name, ...query } : query, firstOnly);
};

const queryEntities = tables.prototype.queryTableEntities;
tables.prototype.queryTableEntities = function (context, account, table, options, ...paging) {
  const partition = /^PartitionKey eq '([\w-]+)'( and (\([^()]*\)|RowKey eq ''))?$/.exec(options.filter ?? "")?.[1];
  const rows = this.getEntityCollection(account, table, context);
  const narrowed = { __proto__: this, getEntityCollection: () => ({ chain: () => rows.chain().find({ PartitionKey: partition }) }) };
  return queryEntities.call(partition ? narrowed : this, context, account, table, options, ...paging);
};

// Its sweep for unused blob data, every ten minutes, holds up all requests for minutes once there are many thousands of blobs.
installed("azurite/dist/src/blob/gc/BlobGCManager.js").default.prototype.markSweep = async () => {};
