"""The widgets with which a learner predicts and answers."""
