wkb_sources = files('batch.c', 'clip.c', 'encode.c', 'members.c', 'reader.c', 'writer.c')
