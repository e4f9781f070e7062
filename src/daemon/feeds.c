#include "daemon/feeds.h"

#include "base/error.h"

enum fbs_status fbs_feeds_open(struct fbs_feeds *feeds)
{
    for (; feeds->opened < FBS_MAX_FEEDS; feeds->opened++) {
        struct fbs_feed *feed = feeds->list[feeds->opened];

        if (feed)
            FBS_TRY(feed->open(feed));
    }
    return FBS_OK;
}

void fbs_feeds_close(struct fbs_feeds *feeds)
{
    while (feeds->opened > 0) {
        struct fbs_feed *feed = feeds->list[--feeds->opened];

        if (feed)
            feed->close(feed);
    }
}

void fbs_feeds_prepare(const struct fbs_feeds *feeds, bool wanted, struct pollfd *sources)
{
    for (int i = 0; i < FBS_MAX_FEEDS; i++)
        sources[i] = (struct pollfd){wanted && feeds->list[i] ? feeds->list[i]->fd : -1, POLLIN, 0};
}

void fbs_feeds_read(struct fbs_feeds *feeds, const struct pollfd *sources)
{
    for (int i = 0; i < FBS_MAX_FEEDS; i++) {
        if (sources[i].revents) {
            feeds->list[i]->read(feeds->list[i], feeds->daemon);
            feeds->has_news = true;
        }
    }
}

void fbs_feeds_apply(struct fbs_feeds *feeds)
{
    feeds->has_news = false;
    for (int i = 0; i < feeds->opened; i++)
        if (feeds->list[i])
            feeds->list[i]->apply(feeds->list[i], feeds->daemon);
}
