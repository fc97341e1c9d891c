feature_sources = files(
  'batch.c',
  'encode.c',
  'limit.c',
  'members.c',
  'plain_lines.c',
  'reader.c',
  'rows.c',
  'wkb.c',
  'writer.c',
)
