// What a translucent draw is for. The method sets EMIT to one of these.
#define EMIT_ROUTE 0
#define EMIT_INSERT_DEPTH 1
#define EMIT_INSERT_COLOR 2
#define EMIT_APPEND 3
#define EMIT_PEEL 4
#define EMIT_SUM 5
#define EMIT_WEIGH 6
