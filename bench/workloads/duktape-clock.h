/* Duktape seeds its random numbers from the clock; a fixed one makes every run the same. */
#define DUK_USE_DATE_GET_NOW(context) 0.0
