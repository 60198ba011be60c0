/** Every stated limit. docs/reference.md lists them for users. */
export const LIMITS = {
  /** Characters in one call from a window, which must hold a binary value as hex. */
  requestSize: 24_000_000,
  requestDepth: 32,
  requestValues: 200_000,
  pageSize: 10_000,
  searchLength: 200,
  conditionRules: 100,
  listedValues: 1000,
  /** Relations that one path may cross. */
  pathDepth: 5,
  /** Columns that a list can be sorted by at once. */
  sortedBy: 5,
  /** Paths that a summary is grouped by, its figures, and its groups with their subtotals. */
  groupedBy: 3,
  figures: 100,
  groups: 10_000,
  /** The commonest values that a filter offers. */
  commonValues: 10,
  /** Records whose JSON is looked at for the keys that it usually has. */
  sampledJson: 200,
  /** Cells that one save of a grid can hold. */
  gridCells: 30_000,
  /** Records whose position one drag can change. */
  movedRecords: 10_000,
  /** Characters of a text, and bytes of a binary value, that a list fetches. */
  listText: 1000,
  listBytes: 64,
  /** The same for a record in a window. The command line's `show` has no limit. */
  recordText: 1_000_000,
  recordBytes: 65_536,
  /** Bytes of a file chosen for a binary field. */
  uploadBytes: 10_000_000,
  /** Bytes of one attachment, by its store. S3 takes at most 5 GB in one request. */
  fileBytes: { column: 50_000_000, backdesk: 1_000_000_000, activeStorage: 5_000_000_000 },
  filesInField: 200,
  uploadPieceBytes: 4 << 20,
  /** A larger file gets an icon rather than a thumbnail. */
  previewedBytes: 30_000_000,
  thumbnailBytes: 2_000_000,
  thumbnailCacheBytes: 32_000_000,
  /** Records counted before a count becomes an estimate. */
  countedRecords: 20_000,
  /** Rows that a page of a production profile reads without asking, and that are read ahead of a click. */
  unaskedRows: 1_000_000,
  rowsReadAhead: 5000,
  /** Records of one resource that a delete preview follows. */
  previewedRecords: 10_000,
  /** Records that can be sorted by a function's field, and keys that a search function may return. */
  sortedInMemory: 2000,
  /** Rows that an SQL widget shows. */
  queryRows: 200,
  /** Characters in a saved view. */
  viewLength: 20_000,
  /** How long a search of everything waits for one resource. */
  briefSeconds: 2,
  /** How long it goes on in all, and how many resources it tries. */
  findingSeconds: 8,
  searchedResources: 200,
  /** With more resources, a window is sent each when it needs it, and this many of their neighbours ahead. */
  describedAtOnce: 500,
  describedAhead: 100,
  nestedRecords: 200,
  /** Records in a batch; and those that are ticked, or given to one call of a function. */
  batchRecords: 1_000_000,
  tickedRecords: 10_000,
  /** Records of a batch that its dialog shows before and after. */
  sampledRecords: 5,
  /** Records of an entry that the history's list counts. */
  countedInEntry: 1000,
  /** Skipped records that are named. */
  namedSkips: 100,
  /** Bytes of a value that the history keeps. */
  recordedBytes: 50_000_000,
  /** The same for a new record, whose values an undo has no use for. */
  recordedNewBytes: 10_000_000,
  /** Records that a delete takes with it, and that the history keeps. */
  recordedCascade: 2_000_000,
  /** A file to import, and what a ZIP's file may unpack to. */
  importBytes: 2_000_000_000,
  /** Characters in one row or record of it. */
  importRow: 32_000_000,
  importColumns: 2000,
  importDepth: 100,
  /** In an OpenDocument, HTML or XML spreadsheet. */
  importSheets: 1000,
  sheetRows: 16_777_216,
  zipRatio: 500,
  zipEntries: 10_000,
  /** A workbook's shared texts, which have to be in memory. */
  sharedTextBytes: 256_000_000,
  /** Errors and updates that an import's result lists. */
  importErrors: 1000,
  shownUpdates: 100,
  /** Rows that wait for a parent further down the file. */
  waitingRows: 100_000,
  exportSeconds: 3600,
  commentLength: 10_000,
  /** On one record. */
  comments: 1000,
  settings: 1000,
  settingName: 200,
  /** Hooks that write, setting off more hooks. */
  hookDepth: 8,
  workspaceBytes: 2_000_000,
  /** How often a window looks for a newly published workspace, and for changed settings. */
  publishSeconds: 10,
  reasonLength: 500,
  /** Characters in the copy of an unsaved form. */
  draftLength: 5_000_000,
  logBytes: 1_000_000,
  logFiles: 3,
  /** With more resources than this, a search of the history reads titles only once one is chosen. */
  titledInHistory: 100,
  /** A call that takes longer is logged. */
  slowSeconds: 2,
  /** A call to a service: how long it may take unless the profile says, and bytes of its JSON and of its file. */
  callSeconds: 30,
  replyBytes: 1_000_000,
  replyFileBytes: 200_000_000,
  redirects: 5,
  /** Records of a batch that are each called for. */
  calledRecords: 1000,
  /** Tries at a call in the outbox, before it waits for Retry. */
  deliveryAttempts: 12,
  serviceOptions: 1000,
  pictureBytes: 10_000_000,
  pictureSeconds: 10,
  /** How far behind a replica may be. */
  replicaSeconds: 60,
  /** A profile can change these three. */
  statementSeconds: 30,
  lockSeconds: 5,
  /** How long opening waits for a table that it samples, and how often it then looks whether the lock has gone. */
  samplingLockMs: 200,
  lockWatchSeconds: 2,
  connectSeconds: 10,
} as const
