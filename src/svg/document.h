/* An SVG file as a tree of elements. All of it lies in the importer's scratch memory. */
#ifndef FBS_SVG_DOCUMENT_H
#define FBS_SVG_DOCUMENT_H

#include "svg/importer.h"
#include "svg/names.h"

struct fbs_svg_attribute {
    enum fbs_svg_name name;
    const char *spelling; /* without a prefix */
    const char *value;
};

struct fbs_svg_declaration {
    enum fbs_svg_name name;
    bool important;
    const char *value;
    struct fbs_svg_declaration *next;
};

/* A block of declarations that applies to an element. A later one wins. */
struct fbs_svg_match {
    const struct fbs_svg_declaration *declarations;
    struct fbs_svg_match *next;
};

struct fbs_svg_element {
    enum fbs_svg_tag tag;
    const char *text; /* its name without a prefix, or its characters */
    struct fbs_svg_element *parent, *first, *last, *next;
    struct fbs_svg_element *previous;  /* the sibling before it that is an element */
    struct fbs_svg_element *following; /* the next element in the file */
    struct fbs_svg_attribute *attributes;
    size_t attribute_count;
    struct fbs_svg_match *matches;
    size_t steps; /* what reading its attributes and declarations costs */

    bool active;                       /* it is being imported, so a reference to it is a cycle */
    const struct fbs_svg_style *style; /* where it stands in the file; made on first need */
    void *made;                        /* its path, image or pattern, once that has been read */
};

struct fbs_svg_document {
    struct fbs_svg_element *root;
    struct fbs_svg_id {
        const char *id;
        struct fbs_svg_element *element;
    } * ids; /* a hash table, whose size is a power of two */
    size_t id_slots;
};

/* Fills in the table of ids. False after a failure. */
bool fbs_svg_index_ids(struct fbs_svg_importer *importer, struct fbs_svg_document *document);

/* NULL if it has none. */
const char *fbs_svg_attribute(const struct fbs_svg_element *element, enum fbs_svg_name name);

bool fbs_svg_attribute_is(const struct fbs_svg_element *element, enum fbs_svg_name name,
                          const char *value);

/* The element that "#id" or "url(#id)" names, or NULL. `reference` may be NULL. */
struct fbs_svg_element *fbs_svg_find(struct fbs_svg_importer *importer, const char *reference);

/* Gradients, patterns and filters take what they lack from the templates that `href` leads to. */
#define FBS_SVG_MAX_TEMPLATES 16

struct fbs_svg_templates {
    struct fbs_svg_element *at[FBS_SVG_MAX_TEMPLATES]; /* the element itself comes first */
    int count;
    struct fbs_svg_element *content; /* the first that has child elements, or else the element */
};

struct fbs_svg_templates fbs_svg_find_templates(struct fbs_svg_importer *importer,
                                                struct fbs_svg_element *element);
const char *fbs_svg_template_attribute(const struct fbs_svg_templates *templates,
                                       enum fbs_svg_name name);

#endif
