include $(BR2_EXTERNAL_FBSCENE_PATH)/fbscene/fbscene.mk
