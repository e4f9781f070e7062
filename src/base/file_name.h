/* Resolves a relative file name against the file that mentions it. */
#ifndef FBS_BASE_FILE_NAME_H
#define FBS_BASE_FILE_NAME_H

/* The path of `name`, starting from the folder of the file `from`. The caller frees it; or NULL. */
char *fbs_resolve_path(const char *from, const char *name);

#endif
