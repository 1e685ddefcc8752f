(** * The sign of a formula on a box, from one enclosure *)
Set Warnings "-ambiguous-paths".
From Interval Require Float_full Specific_bigint Specific_ops.
From HLCP Require Import Ranges.
From HLCP Require Export Boxes Signs.

Module WideFloat := Specific_ops.SpecificFloat Specific_bigint.BigIntRadix2.
Module WideInterval := Float_full.FloatIntervalFull WideFloat.
Module Wide := Ranges WideInterval.

Definition encloses B order bits centre (f : fact) :=
  has_centre B centre &&& Wide.shows_signs (Wide.taylor_form (WideFloat.PtoP bits) B centre order (fst f)) (snd f).

Theorem encloses_sound w B order bits centre f : encloses B order bits centre f = true -> inside w B -> holds w f.
Proof. destruct f. intros [Centre Shows]%andb_prop. eapply Wide.shows_signs_sound, Shows. now apply Wide.taylor_form_right. Qed.
