wkb_sources = files('batch.c', 'clip.c', 'reader.c', 'writer.c')
