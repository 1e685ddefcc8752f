(** * Interval arithmetic on formulas, over any implementation of the Interval library *)
From Interval Require Xreal Basic Interval.Interval.
From HLCP Require Export Boxes Signs.
From HLCP Require Import Constants Derivative Programs Sums.

Module Ranges (I : Interval.Interval.IntervalOps).
  Import Interval.Real.Xreal.

  Definition encloses (i : I.type) a := Interval.Interval.contains (I.convert i) (Xreal a).

  Lemma encloses_unless_nan i X a : Interval.Interval.contains (I.convert i) X -> X = Xnan \/ X = Xreal a -> encloses i a.
  Proof. unfold encloses. intros H [->| ->]; [now destruct I.convert|easy]. Qed.

  Definition signs_in i :=
    match I.sign_strict i, I.sign_large i with
    | Xgt, _ => Positive | Xlt, _ => Negative | _, Xeq => Zero | _, Xgt => Nonnegative | _, Xlt => Nonpositive | _, _ => Any
    end.

  Lemma signs_in_sound i a : encloses i a -> has (signs_in i) a.
  Proof.
    intros H. unfold signs_in. pose proof (I.sign_strict_correct i) as Strict. pose proof (I.sign_large_correct i) as Large.
    destruct (I.sign_strict i); try (now apply (Strict _ H)); destruct (I.sign_large i); try easy;
      specialize (Large _ H); try easy; now injection Large.
  Qed.

  Definition is i s := within (signs_in i) s.

  Lemma is_sound i s a : is i s = true -> encloses i a -> has s a.
  Proof. intros W H%signs_in_sound. now apply (has_within _ _ _ W). Qed.

  Section Precision.
    Variable prec : I.precision.

    Definition add := I.add prec.
    Definition sub := I.sub prec.
    Definition mul := I.mul prec.
    Definition div := I.div prec.

    Lemma add_encloses i j a c : encloses i a -> encloses j c -> encloses (add i j) (a + c).
    Proof. apply I.add_correct. Qed.
    Lemma sub_encloses i j a c : encloses i a -> encloses j c -> encloses (sub i j) (a - c).
    Proof. apply I.sub_correct. Qed.
    Lemma mul_encloses i j a c : encloses i a -> encloses j c -> encloses (mul i j) (a * c).
    Proof. apply I.mul_correct. Qed.
    Lemma div_encloses i j a c : encloses i a -> encloses j c -> encloses (div i j) (a / c).
    Proof.
      intros A C. apply (encloses_unless_nan _ _ _ (I.div_correct prec _ _ _ _ A C)). cbn. unfold Xdiv'. destruct is_zero; auto.
    Qed.
    Lemma ln_encloses i a : encloses i a -> encloses (I.ln prec i) (ln a).
    Proof.
      intros A. apply (encloses_unless_nan _ _ _ (I.ln_correct prec _ _ A)). cbn. unfold Xln'. destruct is_positive; auto.
    Qed.

    Definition of_number (c : Q) :=
      match Qden c with 1%positive => I.fromZ prec (Qnum c) | d => div (I.fromZ prec (Qnum c)) (I.fromZ prec (Zpos d)) end.

    Lemma number_encloses c : encloses (of_number c) (number c).
    Proof. unfold of_number, number. destruct (Qden c); try apply div_encloses; apply I.fromZ_correct. Qed.

    Definition of_side (s : side) :=
      I.meet (match fst s with Some c => I.upper_extent (of_number c) | None => I.whole end)
             (match snd s with Some c => I.lower_extent (of_number c) | None => I.whole end).

    Lemma side_encloses s a : on_side s a -> encloses (of_side s) a.
    Proof.
      intros [L U]. apply I.meet_correct; [destruct (fst s)|destruct (snd s)]; try apply I.whole_correct.
      - eapply I.upper_extent_correct, L. apply number_encloses.
      - eapply I.lower_extent_correct, U. apply number_encloses.
    Qed.

    (** ** The functions. [None] means that one may be undefined. *)

    Definition range := option I.type.
    Definition provided (safe : bool) i : range := if safe then Some i else None.

    Definition of_unary op (argument : range) : range :=
      match argument, op with
      | Some i, Neg => Some (I.neg i)
      | Some i, Sqrt => provided (is i Nonnegative) (I.sqrt prec i)
      | Some i, Exp => Some (I.exp prec i)
      | Some i, Ln => provided (is i Positive) (I.ln prec i)
      | Some i, Abs => Some (I.abs i)
      | Some i, Ceil => Some (I.nearbyint Basic.rnd_UP i)
      | Some i, Sin => Some (I.sin prec i)
      | Some i, Cos => Some (I.cos prec i)
      | Some i, Atan => Some (I.atan prec i)
      | Some i, TimesPi => Some (mul i (I.pi prec))
      | Some i, Pow z => provided ((0 <=? z)%Z ||| is i Nonzero) (I.power_int prec i z)
      | _, _ => None
      end.

    Definition positive_power i j := I.exp prec (mul j (I.ln prec i)).

    (** A base that may be 0 is compared with a point just above it. *)
    Definition of_power i j :=
      if is i Positive then Some (positive_power i j)
      else if is i Nonnegative &&& is j Positive then
        if is i Zero then Some I.zero else
        let top := I.singleton (I.upper (mul i (of_number (1073741825 # 1073741824)))) in
        provided (is (sub top i) Positive) (I.meet (I.upper_extent I.zero) (I.lower_extent (positive_power top j)))
      else None.

    Definition of_binary op (first second : range) : range :=
      match first, second with
      | Some i, Some j =>
          match op with
          | Add => Some (add i j)
          | Sub => Some (sub i j)
          | Mul => Some (mul i j)
          | Div => provided (is j Nonzero) (div i j)
          | Min => Some (I.meet (I.join i j) (I.meet (I.lower_extent i) (I.lower_extent j)))
          | Max => Some (I.meet (I.join i j) (I.meet (I.upper_extent i) (I.upper_extent j)))
          | Power => of_power i j
          | Guard => Some i
          end
      | _, _ => None
      end.

    Definition right_at w t (found : range) := forall i, found = Some i -> defined w t /\ encloses i (eval w t).

    Lemma zero_encloses : encloses I.zero 0.
    Proof. unfold encloses. rewrite I.zero_correct. split; apply Rle_refl. Qed.

    Lemma of_unary_right w op t found : right_at w t found -> right_at w (Un op t) (of_unary op found).
    Proof.
      destruct found as [i|]; [|easy]. intros H result. destruct (H i eq_refl) as [D E]. pose proof (fun s W => is_sound i s _ W E) as Is.
      destruct op; try easy; cbn [of_unary]; unfold provided;
        try match goal with |- (if ?safe then _ else _) = _ -> _ => destruct safe eqn:Safe; [|easy] end;
        intros [= <-]; (split; [split; try easy; try exact (Is _ Safe)|]).
      - exact (I.neg_correct _ _ E).
      - exact (I.sqrt_correct prec _ _ E).
      - exact (I.exp_correct prec _ _ E).
      - now apply ln_encloses.
      - exact (I.abs_correct _ _ E).
      - exact (I.nearbyint_correct Basic.rnd_UP _ _ E).
      - exact (I.sin_correct prec _ _ E).
      - exact (I.cos_correct prec _ _ E).
      - exact (I.atan_correct prec _ _ E).
      - apply mul_encloses; [easy|apply I.pi_correct].
      - destruct z; try easy. exact (Is _ Safe).
      - apply (encloses_unless_nan _ _ _ (I.power_int_correct prec z _ _ E)). destruct z; cbn; auto. destruct is_zero; auto.
    Qed.

    Lemma positive_power_encloses i j a c : 0 < a -> encloses i a -> encloses j c -> encloses (positive_power i j) (power a c).
    Proof.
      intros P A C. rewrite power_positive by easy. apply (I.exp_correct prec _ (Xreal _)), mul_encloses, ln_encloses; easy.
    Qed.

    Lemma of_power_right i j a c found : encloses i a -> encloses j c -> of_power i j = Some found ->
      binary_domain Power a c /\ encloses found (power a c).
    Proof.
      intros A C. unfold of_power. destruct (is i Positive) eqn:P.
      { pose proof (is_sound _ _ _ P A) as Pa. intros [= <-]. split; [cbn in *; lra|now apply positive_power_encloses]. }
      checked_as E; [|easy]. apply andb_prop in E as [Na Pc]. apply (is_sound _ _ a) in Na; [|easy]. apply (is_sound _ _ c) in Pc; [|easy].
      cbn in Na, Pc. intros Found. split; [cbn; lra|]. revert Found. destruct (is i Zero) eqn:Z.
      { rewrite (is_sound _ _ _ Z A), power_zero. intros [= <-]. apply zero_encloses. }
      generalize (I.upper (mul i (of_number (1073741825 # 1073741824)))). intros bound. pose proof (I.singleton_correct bound) as Top.
      cbv zeta. destruct (is (sub _ i) Positive) eqn:Above; [|easy]. intros [= <-].
      eapply is_sound in Above; [|apply sub_encloses; eassumption]. revert Top Above. generalize (proj_val (I.F.convert bound)).
      cbn. intros top Top Above. assert (0 <= power a c <= power top c) as [L U].
      { rewrite (power_positive top) by lra. destruct Na as [|<-]; [rewrite power_positive by easy|rewrite power_zero].
        - split; [left; apply exp_pos|apply Rle_Rpower_l; lra].
        - split; [lra|left; apply exp_pos]. }
      apply I.meet_correct; [eapply I.upper_extent_correct, L; apply zero_encloses|eapply I.lower_extent_correct, U].
      apply positive_power_encloses; [lra|easy..].
    Qed.

    Lemma of_binary_right w op t u first second :
      right_at w t first -> right_at w u second -> right_at w (Bin op t u) (of_binary op first second).
    Proof.
      destruct first as [i|], second as [j|]; try easy. intros H H' result.
      destruct (H i eq_refl) as [Dt T], (H' j eq_refl) as [Du U]. cbn [defined eval].
      destruct op; cbn [of_binary binary_value]; try (intros [= <-]; split; [easy|]);
        auto using add_encloses, sub_encloses, mul_encloses.
      - destruct (is j Nonzero) eqn:Safe; [|easy]. intros [= <-]. pose proof (is_sound _ _ _ Safe U). auto using div_encloses.
      - repeat apply I.meet_correct; [apply Rmin_case; apply I.join_correct; auto|..];
          (eapply I.lower_extent_correct; [eassumption|]); [apply Rmin_l|apply Rmin_r].
      - repeat apply I.meet_correct; [apply Rmax_case; apply I.join_correct; auto|..];
          (eapply I.upper_extent_correct; [eassumption|]); [apply Rmax_l|apply Rmax_r].
      - now intros [? ?]%(of_power_right _ _ _ _ _ T U).
    Qed.

    (** ** Formulas over a box *)

    Definition right_on B t found := forall w, inside w B -> right_at w t found.

    Definition of_leaf (sides : list I.type) t : range :=
      match t with Num c => Some (of_number c) | Var j => Some (nth j sides (of_side (None, None))) | _ => None end.

    Definition ranges_of (prog : option program) B : nat -> range :=
      let results := match prog with Some prog => execute None (of_leaf (map of_side B)) of_unary of_binary prog | None => [] end in
      fun j => nth j results None.

    Lemma ranges_of_right terms B j : right_on B (nth_term terms j) (ranges_of (compile terms) B j).
    Proof.
      intros w Inside. unfold ranges_of. destruct (compile terms) as [prog|] eqn:E; [|now destruct j].
      rewrite <- (compile_right _ _ E). apply execute_related; auto using of_unary_right, of_binary_right; [easy|].
      intros [c|i| |] found [= <-]; (split; [easy|]); [apply number_encloses|]. rewrite map_nth. apply side_encloses, Inside.
    Qed.

    Definition range_of t B := ranges_of (compile [t]) B O.

    Lemma range_of_right t B : right_on B t (range_of t B).
    Proof. exact (ranges_of_right [t] B O). Qed.

    Definition shows_signs (found : range) s := match found with Some i => is i s | None => false end.

    Lemma shows_signs_sound B t found s w : right_on B t found -> shows_signs found s = true -> inside w B -> holds w (t, s).
    Proof. destruct found as [i|]; [|easy]. intros H E Inside. destruct (H w Inside i eq_refl). split; eauto using is_sound. Qed.

    (** ** The mean value form *)

    Definition offset B centre j := of_side (shifted (side_of B j) (coordinate centre j)).

    Lemma offset_encloses w B centre j : inside w B -> (j < length centre)%nat -> encloses (offset B centre j) (outwards centre w j).
    Proof. intros Inside L. rewrite outwards_below by easy. apply side_encloses, on_shifted, Inside. Qed.

    Fixpoint first_order B centre (start : range) (slope : nat -> range) m :=
      match m with
      | O => start
      | S j => let earlier := first_order B centre start slope j in
               if is_point (side_of B j) then earlier else of_binary Add earlier (of_binary Mul (slope j) (Some (offset B centre j)))
      end.

    Definition mean_value_form B centre (whole start : range) slope : range :=
      match whole with
      | Some i => match first_order B centre start slope (length centre) with Some j => Some (I.meet i j) | None => whole end
      | None => None
      end.

    Lemma first_order_right B centre t start slope w u m found : has_centre B centre = true -> inside w B -> inside u B ->
      right_on (map only centre) t start -> (forall j, (j < length centre)%nat -> right_on B (derivative j t) (slope j)) ->
      (m <= length centre)%nat -> first_order B centre start slope m = Some found ->
      each m (fun j => outwards centre w j <> 0 -> defined u (derivative j t)) /\
      encloses found (eval (centred centre w) t + sum m (fun j => eval u (derivative j t) * outwards centre w j)).
    Proof.
      intros Centre W U Start Slope. revert found. induction m as [|m IH]; intros found L; cbn [first_order sum].
      - intros E. split; [easy|]. rewrite Rplus_0_r. exact (proj2 (Start _ (at_centre centre w) _ E)).
      - destruct (is_point (side_of B m)) eqn:Point.
        + apply (outwards_still centre w B Centre W) in Point. intros [D E]%IH; [|lia]. rewrite Point, Rmult_0_r, Rplus_0_r.
          split; [|easy]. intros j ?. destruct (Nat.eq_dec j m) as [->|]; [easy|apply D; lia].
        + destruct first_order as [earlier|], (slope m) as [i|] eqn:S; try easy. intros [= <-].
          destruct (IH earlier) as [D E]; [lia|easy|]. destruct (Slope m L u U i S). split.
          * intros j ?. destruct (Nat.eq_dec j m) as [->|]; [easy|apply D; lia].
          * rewrite <- Rplus_assoc. auto using add_encloses, mul_encloses, offset_encloses.
    Qed.

    Theorem mean_value_form_right B centre t whole start slope : has_centre B centre = true ->
      right_on B t whole -> right_on (map only centre) t start ->
      (forall j, (j < length centre)%nat -> right_on B (derivative j t) (slope j)) ->
      right_on B t (mean_value_form B centre whole start slope).
    Proof.
      intros Centre Whole Start Slope w W found. unfold mean_value_form. destruct whole as [i|]; [|easy].
      destruct first_order as [j|] eqn:Form; [|now apply Whole]. intros [= <-]. destruct (Whole w W i eq_refl) as [D E].
      split; [easy|]. apply I.meet_correct; [easy|].
      pose proof (fun s S => first_order_right B centre t start slope w _ _ _ Centre W (line_inside centre w B Centre W s S)
                               Start Slope (le_n _) Form) as Along.
      destruct (mean_value (centred centre w) _ _ (outwards_rests centre w) t) as (s & S & Value).
      - intros s S. split; [exact (proj1 (Whole _ (line_inside centre w B Centre W s S) i eq_refl))|].
        intros l Moves. apply (Along s S); [|easy]. now apply (outwards_moves centre w B).
      - rewrite line_arrives in Value. rewrite Value. apply Along. lra.
    Qed.

    (** Each derivative is enclosed in the same way, to one order less. *)
    Fixpoint taylor_form B centre order t :=
      match order with
      | O => range_of t B
      | S lower => mean_value_form B centre (range_of t B) (range_of t (map only centre))
                                   (fun j => taylor_form B centre lower (derivative j t))
      end.

    Lemma taylor_form_right B centre order : has_centre B centre = true -> forall t, right_on B t (taylor_form B centre order t).
    Proof. intros Centre. induction order; intros t; cbn [taylor_form]; auto using mean_value_form_right, range_of_right. Qed.
  End Precision.
End Ranges.
