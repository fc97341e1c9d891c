/* Keeps the passwords of connection strings and URLs out of messages, which end up in logs. */
#ifndef RULES_SECRETS_H
#define RULES_SECRETS_H

/* A new string with *** in place of each secret, or NULL if memory ran out. */
char *rules_new_without_secrets(const char *text);

#endif
