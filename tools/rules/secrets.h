/* Keeps the passwords of connection strings and URLs out of what the command prints. */
#ifndef CLI_BASE_SECRETS_H
#define CLI_BASE_SECRETS_H

/* A new string, with *** in place of each secret. */
char *new_without_secrets(const char *text);

#endif
