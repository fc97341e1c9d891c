feature_sources = files(
  'batch.c',
  'clip.c',
  'encode.c',
  'members.c',
  'plain_lines.c',
  'reader.c',
  'rows.c',
  'writer.c',
)
