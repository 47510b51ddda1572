// What the routes return, as WordPress publishes it under OPTIONS.

type Property = readonly [string, unknown];

export function commitSchema(): unknown {
  return schema('vpdb-commit', [...commitProperties(), ['applied', of('boolean', 'False for a pushed commit that waits.')]]);
}

export function commitDetailSchema(): unknown {
  const field = object('One value that differs.', [
    ['field', of('string', "A key of the entity's file.")],
    ['path', of('string', 'The place inside serialized data, or empty.')],
    ['kind', of('string', 'value; or links or order, whose sides have a line for each link or key.')],
    ['before', nullable('string', 'Null if there was no such value.')],
    ['after', nullable('string', 'Null if there is no such value any more.')],
  ]);
  const change = object('One changed file.', [
    ...changeProperties(),
    ['fields', list('The values that differ.', field)],
    ['shortened', of('boolean', 'Whether values were cut or left out for their size.')],
  ]);
  return schema('vpdb-commit-detail', [...commitProperties(), ['changes', list('One page of the changed files.', change)]]);
}

export function outcomeSchema(): unknown {
  const change = object('One changed file.', [...changeProperties(), ['fields', texts('What an update changes.')]]);
  return schema('vpdb-outcome', [
    ['commit', nullable('string', 'The new commit. Null in a dry run, or if nothing differed.')],
    ['dry_run', of('boolean', 'Whether this is only a preview.')],
    ['total', of('integer', 'How many files change.')],
    ['changes', list('The first 500 of them.', change)],
    ['tables', texts('Tables that are created.')],
    ['warnings', texts('What will not be as in the target, and what failed afterwards.')],
    ['locked_users', texts('Logins of restored users, who have to reset their passwords.')],
    ['locked_posts', texts('Titles of restored protected posts, which need a new password.')],
  ]);
}

export function statusSchema(): unknown {
  const problem = object('One error.', [
    ['path', of('string', 'The definition file.')],
    ['line', of('integer', 'From 1.')],
    ['message', of('string', 'The cause.')],
  ]);
  return schema('vpdb-status', [
    ['version', of('string', "vpdb's version.")],
    [
      'state',
      {
        type: 'string',
        description: 'Whether changes are recorded.',
        enum: ['not started', 'snapshotting', 'tracking', 'queueing'],
      },
    ],
    ['environment', of('string', 'The name of this environment.')],
    ['head', nullable('string', 'The commit that the database reflects.')],
    [
      'store',
      optional('The size of the repository.', [
        ['bytes', of('integer', 'On disk.')],
        ['files', of('integer', 'On disk.')],
      ]),
    ],
    ['waiting_commits', of('integer', 'Pushed, and not applied yet.')],
    [
      'snapshot',
      optional('A snapshot under way.', [
        ['done', of('integer', 'Files.')],
        ['total', of('integer', 'An estimate.')],
      ]),
    ],
    [
      'last_verification',
      optional('The last comparison.', [
        ['date_gmt', date('In UTC.')],
        ['differences', of('integer', 'Left open.')],
      ]),
    ],
    ['uncovered_tables', texts('Tables that no definition describes.')],
    ['definition_errors', list('Errors in definition files.', problem)],
    ['delayed_keys', texts('Frequently written rows whose change waits for a later commit.')],
    ['fault', nullable('string', 'Why the last change could not be recorded.')],
    [
      'recovery',
      optional('The last recovery from damage.', [
        ['date_gmt', date('In UTC.')],
        ['message', of('string', 'What was done.')],
      ]),
    ],
  ]);
}

function commitProperties(): readonly Property[] {
  const action = object('One action.', [
    ['scope', of('string', 'Such as post or option.')],
    ['name', of('string', 'Such as create or update.')],
    ['id', of('string', 'A VPID, a natural key, or empty.')],
    ['tags', { type: 'object', description: 'Such as VP-Post-Title.', additionalProperties: { type: 'string' } }],
  ]);
  return [
    ['id', of('string', "The commit's Git id.")],
    ['parents', texts('None for the first snapshot, several for a merge.')],
    ['date', date("In the site's time zone.")],
    ['date_gmt', date('In UTC.')],
    [
      'author',
      object('Who made the change.', [
        ['name', of('string', 'Plain text.')],
        ['email', of('string', 'Plain text.')],
      ]),
    ],
    ['environment', of('string', 'Where it was made. Empty for a commit made with Git.')],
    ['message', of('string', 'The subject, as plain text.')],
    ['actions', list('Most important first.', action)],
  ];
}

function changeProperties(): readonly Property[] {
  return [
    ['kind', { type: 'string', description: 'What happens to the file.', enum: ['create', 'update', 'delete'] }],
    ['file', of('string', 'The path in Git.')],
    ['entity', of('string', 'Such as post; file for one that holds no row.')],
    ['site', nullable('integer', "The site whose table holds the row; 1 for a network's shared tables.")],
    ['id', of('string', 'A VPID, a natural key or a path.')],
    ['title', of('string', 'Plain text.')],
  ];
}

function schema(title: string, properties: readonly Property[]): unknown {
  return { $schema: 'http://json-schema.org/draft-04/schema#', title, type: 'object', properties: new Map(properties) };
}

function object(description: string, properties: readonly Property[]): unknown {
  return { type: 'object', description, properties: new Map(properties) };
}

function optional(description: string, properties: readonly Property[]): unknown {
  return { type: ['object', 'null'], description, properties: new Map(properties) };
}

function list(description: string, items: unknown): unknown {
  return { type: 'array', description, items };
}

function texts(description: string): unknown {
  return list(description, { type: 'string' });
}

function of(type: string, description: string): unknown {
  return { type, description };
}

function nullable(type: string, description: string): unknown {
  return { type: [type, 'null'], description };
}

function date(description: string): unknown {
  return { type: 'string', format: 'date-time', description };
}
